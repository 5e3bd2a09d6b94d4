"""Follows a curve, and a portfolio's risk, from a Curve Engine server.

It needs grpcio, and the modules that protoc 3.15 or later makes from protos/:

    pip install grpcio grpcio-tools
    python -m grpc_tools.protoc -I protos --python_out=samples/python --grpc_python_out=samples/python \\
        protos/curveengine/v1/*.proto
    python samples/python/subscribe.py us-treasury --portfolio desk

Each update is one line of JSON. For a server with TLS, give --ca-file or an https:// address. Its token comes from
--token-file or CURVE_ENGINE_TOKEN.
"""

import argparse
import itertools
import json
import os
import re
import sys
from pathlib import Path
from urllib.parse import urlsplit

import grpc
from curveengine.v1 import curve_pb2, curve_service_pb2, curve_service_pb2_grpc


def summary(update):
    curve = update.curves[0]
    line = {
        "position": update.cursor.position,
        "status": curve_pb2.CurveStatus.Name(curve.status),
        "reason": curve.reason,
        "discount_factors": {point.at: point.discount_factor for point in curve.points},
    }
    for risk in update.risks:
        # An absent number is unknown, and would read as 0.
        line["complete"] = risk.complete
        line["pv"] = risk.pv if risk.HasField("pv") else None
        line["deltas_per_bp"] = {delta.id: delta.delta_per_bp for delta in risk.quote_deltas}
    return line


def read(path, flag):
    try:
        return Path(path).read_bytes()
    except OSError as error:
        # The value is not shown: it may be the token itself, by mistake.
        sys.exit(f"{flag}: {error.strerror}")


def connect(args):
    """Returns the channel, and the metadata that carries the token."""
    url = urlsplit(args.server if "://" in args.server else f"//{args.server}")
    token = read(args.token_file, "--token-file").decode("latin-1") if args.token_file else os.getenv("CURVE_ENGINE_TOKEN")
    if token and not re.fullmatch("[!-~]+", token.strip()):
        sys.exit("one token is expected, of ASCII characters with no spaces")
    metadata = [("authorization", f"Bearer {token.strip()}")] if token else []
    if args.ca_file or url.scheme == "https":
        roots = read(args.ca_file, "--ca-file") if args.ca_file else None
        return grpc.secure_channel(url.netloc, grpc.ssl_channel_credentials(roots)), metadata
    if token and url.hostname not in ("localhost", "127.0.0.1", "::1") and not args.insecure:
        sys.exit(f"the token would reach {url.hostname} unencrypted; use https://, or add --insecure")
    return grpc.insecure_channel(url.netloc), metadata


def main():
    parser = argparse.ArgumentParser(description="Follows a curve and a portfolio's risk.")
    parser.add_argument("curve")
    parser.add_argument("--portfolio")
    parser.add_argument("--at", default="1Y,2Y,5Y,10Y,30Y", help="tenors or dates")
    parser.add_argument("--server", default="localhost:50051")
    parser.add_argument("--token-file", help="an API key or a JWT")
    parser.add_argument("--ca-file", help="use TLS, and trust these PEM certificates")
    parser.add_argument("--insecure", action="store_true", help="allow sending a token beyond loopback without TLS")
    parser.add_argument("--count", type=int, help="stop after this many updates")
    args = parser.parse_args()

    request = curve_service_pb2.SubscribeRequest(
        curves=[args.curve],
        curve_options=curve_pb2.CurveOptions(at=args.at.split(",")),
        portfolios=[args.portfolio] if args.portfolio else [],
    )
    channel, metadata = connect(args)
    with channel:
        updates = curve_service_pb2_grpc.CurveServiceStub(channel).Subscribe(request, metadata=metadata)
        try:
            for update in itertools.islice(updates, args.count):
                print(json.dumps(summary(update), allow_nan=False), flush=True)
        except grpc.RpcError as error:
            sys.exit(f"{error.code().name}: {error.details()}")
        except KeyboardInterrupt:
            pass


if __name__ == "__main__":
    main()
