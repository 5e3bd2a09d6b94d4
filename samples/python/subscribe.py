"""Follows a curve, and a portfolio's risk, from a Curve Engine server.

It needs grpcio, and the modules that protoc 3.15 or later makes from protos/:

    pip install grpcio grpcio-tools
    python -m grpc_tools.protoc -I protos --python_out=samples/python --grpc_python_out=samples/python \\
        protos/curveengine/v1/*.proto
    python samples/python/subscribe.py us-treasury --portfolio desk

Each update is one line of JSON.
"""

import argparse
import itertools
import json
import sys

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


def main():
    parser = argparse.ArgumentParser(description="Follows a curve and a portfolio's risk.")
    parser.add_argument("curve")
    parser.add_argument("--portfolio")
    parser.add_argument("--at", default="1Y,2Y,5Y,10Y,30Y", help="tenors or dates")
    parser.add_argument("--server", default="localhost:50051")
    parser.add_argument("--count", type=int, help="stop after this many updates")
    args = parser.parse_args()

    request = curve_service_pb2.SubscribeRequest(
        curves=[args.curve],
        curve_options=curve_pb2.CurveOptions(at=args.at.split(",")),
        portfolios=[args.portfolio] if args.portfolio else [],
    )
    with grpc.insecure_channel(args.server) as channel:
        updates = curve_service_pb2_grpc.CurveServiceStub(channel).Subscribe(request)
        try:
            for update in itertools.islice(updates, args.count):
                print(json.dumps(summary(update), allow_nan=False), flush=True)
        except grpc.RpcError as error:
            sys.exit(f"{error.code().name}: {error.details()}")
        except KeyboardInterrupt:
            pass


if __name__ == "__main__":
    main()
