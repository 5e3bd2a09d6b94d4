"""Curve Engine's curves, history and risk as pandas DataFrames.

Copy this file beside your code. It needs pandas alone, and calls the server's HTTP port.
"""

import http.client
import ipaddress
import json
import os
import ssl
import urllib.parse
import warnings

import pandas as pd

__all__ = ["Client", "CurveEngineError", "CurveWarning"]

_POINT_COLUMNS = ["at", "date", "years", "discount_factor", "zero_pct", "forward_pct", "par_pct"]
_INSTRUMENT_COLUMNS = ["id", "maturity", "price", "model_price", "yield_pct", "model_yield_pct", "error_bp", "age_seconds"]

# Each table of a portfolio's risk: the option that asks for it, and its columns. The first is its index.
_RISK_TABLES = {
    "quote_deltas": (None, ["id", "curve", "delta_per_bp"]),
    "key_rates": ("key_rates", ["at", "date", "delta_per_bp"]),
    "benchmarks": ("benchmarks", ["id", "maturity", "size", "delta_per_bp"]),
    "positions": ("positions", ["id", "size", "curve", "book", "pv", "delta_per_bp", "gamma_per_bp2"]),
    "books": ("positions", ["book", "priced_count", "unpriced_count", "pv", "delta_per_bp", "gamma_per_bp2"]),
    "unpriced": (None, ["id", "reason"]),
}


class CurveEngineError(Exception):
    """A call failed. `status` is the HTTP status, if the server sent one."""

    def __init__(self, cause, status=None):
        super().__init__(cause)
        self.status = status


class CurveWarning(UserWarning):
    """A result came, but the curve is stale or failed, or the risk is incomplete."""


class Client:
    """A server's HTTP port. `token` is an API key or a JWT, by default CURVE_ENGINE_TOKEN; `ca_file` holds the roots to trust."""

    def __init__(self, url="http://localhost:8080", token=None, ca_file=None, timeout_seconds=60, allow_insecure_token=False):
        self._url = urllib.parse.urlsplit(url)
        if self._url.scheme not in ("http", "https") or not self._url.hostname or self._url.username:
            raise ValueError("url is not an address such as http://localhost:8080")
        self._token = (token or os.environ.get("CURVE_ENGINE_TOKEN", "")).strip()
        if not all("!" <= letter <= "~" for letter in self._token):
            raise ValueError("one token is expected, of ASCII characters with no spaces")
        is_plain = self._url.scheme == "http"
        if is_plain and ca_file:
            raise ValueError("ca_file needs a url that starts with https://")
        if is_plain and self._token and not (allow_insecure_token or _is_loopback(self._url.hostname)):
            raise ValueError(f"the token would reach {self._url.hostname} unencrypted; use https://, or set allow_insecure_token")
        self._tls = None if is_plain else ssl.create_default_context(cafile=ca_file)
        self._timeout_seconds = timeout_seconds

    def curves(self):
        """Every curve, with its market and status."""
        rows = [{**one, **one["definition"], "status": _status(one)} for one in self.call("ListCurves")["curves"]]
        return _frame(rows, ["name", "market", "status", "reason", "trade_date"])

    def curve(self, name, at=(), as_of=None):
        """A row for each tenor or date of `at`, now or as of a time. `attrs` has the status, the time and the curve's date."""
        return self._get_curve(name, {"at": _grid(at), "par_rates": True}, as_of, "points", _POINT_COLUMNS)

    def instruments(self, name):
        """Each quote against the curve."""
        return self._get_curve(name, {"instruments": True}, None, "instruments", _INSTRUMENT_COLUMNS)

    def history(self, name, at=(), start=None, end=None, every_seconds=None, value="zero_pct"):
        """A row for each time, with its status, and a column of `value` for each tenor or date. Times need a zone."""
        if value not in _POINT_COLUMNS[3:]:
            raise ValueError(f"value is one of {', '.join(_POINT_COLUMNS[3:])}")
        request = {"name": name, "from_unix_ns": _unix_ns(start), "to_unix_ns": _unix_ns(end), "every_seconds": every_seconds}
        request["options"] = {"at": _grid(at), "par_rates": value == "par_pct"}
        times, rows, token = [], [], None
        while token != "":
            page = self.call("ListCurveHistory", page_token=token, **request)
            token = page["next_page_token"]
            for past in page["curves"]:
                curve = past.get("curve")
                points = {point["at"]: float(point.get(value, "nan")) for point in curve["points"]} if curve else {}
                times.append(int(past["time_unix_ns"]))
                rows.append({"status": _status(curve) if curve else "deleted", **points})
        columns = dict.fromkeys(["status", *_grid(at), *(column for row in rows for column in row)])
        return pd.DataFrame(rows, columns=list(columns), index=pd.to_datetime(times, unit="ns", utc=True).rename("time"))

    def risk(self, portfolio, table="quote_deltas", **options):
        """One table of a portfolio's risk. `attrs` has the totals. `options` are fields of RiskOptions."""
        if table not in _RISK_TABLES:
            raise ValueError(f"table is one of {', '.join(_RISK_TABLES)}")
        option, columns = _RISK_TABLES[table]
        response = self.call("GetRisk", portfolio=portfolio, options={option: True, **options} if option else options)
        risk = response["risk"]
        doubts = [f"{len(risk['unpriced'])} positions have no price; the table 'unpriced' lists them"] * (not risk["complete"])
        for doubt in doubts + risk["warnings"]:
            warnings.warn(f"portfolio {portfolio!r}: {doubt}", CurveWarning, stacklevel=2)
        totals = ["valuation_date", "currency", "complete", "pv", "delta_per_bp", "gamma_per_bp2", "profit"]
        return _frame(risk[table], columns, time=_time(response), **{total: risk.get(total) for total in totals})

    def call(self, method, /, **fields):
        """Any one-shot call of the gRPC API, by its name and its request's fields. Gives the response as a dict."""
        body = json.dumps(fields, allow_nan=False, default=_plain)
        headers = {"Content-Type": "application/json"}
        if self._token:
            headers["Authorization"] = f"Bearer {self._token}"

        # No proxy and no redirect, so the token goes to this server alone.
        if self._tls:
            connection = http.client.HTTPSConnection(self._url.netloc, timeout=self._timeout_seconds, context=self._tls)
        else:
            connection = http.client.HTTPConnection(self._url.netloc, timeout=self._timeout_seconds)
        try:
            connection.request("POST", f"{self._url.path.rstrip('/')}/v1/{urllib.parse.quote(method)}", body, headers)
            response = connection.getresponse()
            text = response.read().decode(errors="replace")
        except (OSError, http.client.HTTPException) as error:
            raise CurveEngineError(f"the server at {self._url.netloc} cannot be reached: {error}") from error
        finally:
            connection.close()
        if response.status != 200:
            raise CurveEngineError(text.strip() or response.reason, response.status)
        return json.loads(text)

    def _get_curve(self, name, options, as_of, table, columns):
        past = {} if as_of is None else {"as_of_unix_ns": _unix_ns(as_of)}
        response = self.call("GetCurve", name=name, options=options, **past)
        curve = response["curve"]
        status, reason = _status(curve), curve["reason"]
        if "model" not in curve:
            raise CurveEngineError(f"curve {name!r} is not built: {reason}")
        if status != "live":
            warnings.warn(f"curve {name!r} is {status}: {reason}", CurveWarning, stacklevel=3)
        facts = {fact: curve.get(fact) for fact in ("curve_date", "used", "rmse_bp")}
        return _frame(curve[table], columns, status=status, reason=reason, time=_time(response), **facts)


def _frame(rows, columns, **attrs):
    frame = pd.DataFrame(rows, columns=columns)
    for column in columns[1:]:
        if column in ("date", "maturity", "trade_date"):
            frame[column] = pd.to_datetime(frame[column])
        elif column not in ("market", "status", "reason", "curve", "book") and not column.endswith("_count"):
            # JSON writes a whole number with no point.
            frame[column] = frame[column].astype(float)
    frame = frame.set_index(columns[0])
    frame.attrs.update(attrs)
    return frame


def _grid(at):
    items = at.split(",") if isinstance(at, str) else [at] if hasattr(at, "strftime") else at
    return [item.strftime("%Y-%m-%d") if hasattr(item, "strftime") else str(item).strip() for item in items]


def _plain(value):
    """NumPy's and pandas' values, and dates, for JSON."""
    return value.tolist() if hasattr(value, "tolist") else value.isoformat()


def _status(curve):
    return curve["status"].removeprefix("CURVE_STATUS_").replace("_", "-").lower()


def _time(response):
    return pd.Timestamp(int(response["time_unix_ns"]), tz="UTC")


def _unix_ns(time):
    if time is None:
        return None
    moment = pd.Timestamp(time)
    if moment.tzinfo is None:
        raise ValueError(f"the time {time} needs a zone, as in 2025-01-15T09:30-05:00")
    return moment.value


def _is_loopback(host):
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
