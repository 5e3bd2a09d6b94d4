using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files;

/// <summary>The columns of a positions file.</summary>
internal sealed class PositionColumns(Table table)
{
    private static readonly string[] FaceNames = ["face", "face value", "face amount", "par amount", "par value", "nominal"];
    private static readonly string[] ContractsNames = ["contracts", "lots"];
    private static readonly string[] NotionalNames = ["notional", "notional amount"];
    private static readonly string[] AmountNames = ["amount"];
    private static readonly string[] SizeNames = ["size", "quantity", "qty", "position"];

    private readonly TermsColumns _terms = new(table);
    private readonly Column? _face = table.Column(FaceNames);
    private readonly Column? _contracts = table.Column(ContractsNames);
    private readonly Column? _notional = table.Column(NotionalNames);
    private readonly Column? _amount = table.Column(AmountNames);
    private readonly Column? _size = table.Column(SizeNames);
    private readonly Column? _side = table.Column("side", "direction", "buy sell", "pay receive", "long short");
    private readonly Column? _paymentDate = table.Column("date", "payment date");
    private readonly RateColumn _fixedRate =
        RateColumn.Of(table, table.Column("fixed_rate", "fixed rate pct", "fixed", "strike"));
    private readonly PriceColumn _tradePrice =
        PriceColumn.Of(table, [table.Column("trade_price", "entry price")], bondRows: [])[0];
    private readonly RateColumn _rate = RateColumn.Of(table, table.Column(ColumnNames.Rate));
    private readonly PriceColumn _price = PriceColumn.Of(table, [table.Column("price")], bondRows: [])[0];
    private readonly Column? _curve = table.Column("curve");
    private readonly Column? _book = table.Column("book");

    public Column? Id => _terms.Id;

    public static bool IsHeader(Header header) =>
        header.Has([.. ColumnNames.Id, .. ColumnNames.Maturity, .. ColumnNames.Type])
        && header.Has([.. FaceNames, .. ContractsNames, .. NotionalNames, .. AmountNames, .. SizeNames]);

    public Position Read(Record record)
    {
        var written = _terms.Read(record);
        if (written is { Type: InstrumentType.CashFlow, Maturity: null })
            written = written with { Maturity = record.FutureDate(_paymentDate) };

        // Terms that are only half there must not give way, unnoticed, to the curve's.
        var hasTerms = written is not { Id.Length: > 0, Maturity: null, CouponPct: null, Start: null }
            || written.Type is InstrumentType.Future or InstrumentType.CashFlow;
        var terms = hasTerms ? TermsColumns.Named(written) : null;
        var isFuture = terms is null ? ContractCode.TryParse(written.Id, out _) : terms.Type == InstrumentType.Future;

        // A quote table's own columns serve too. To ignore them would strike the trade at the market, and hide its value.
        var takesRate = !isFuture && terms is null or { IsQuotedAsRate: true, CouponPct: null };
        var tradePrice = _tradePrice.Price(record, isFuture) ?? (isFuture ? _price.Price(record, isFuture) : null);
        return new Position(terms?.Id ?? written.Id, Size(record, terms, isFuture))
        {
            Terms = terms,
            FixedRatePct = _fixedRate.Pct(record) ?? (takesRate ? _rate.Pct(record) : null),
            TradePrice = tradePrice is { } price ? Require.Positive(price, "trade_price") : null,
            Curve = record.Id(_curve),
            Book = record.Id(_book),
        };
    }

    private double Size(Record record, Instrument? terms, bool isFuture)
    {
        var own = terms switch
        {
            _ when isFuture => _contracts,
            { Type: InstrumentType.CashFlow } => _amount,
            { IsQuotedAsRate: true } => _notional,
            _ => _face,
        };
        Column?[] sizes = [_face, _contracts, _notional, _amount, _size];
        var filled = sizes.OfType<Column>().Where(column => record.Text(column) is not null).ToArray();
        if (filled.Length > 1)
            filled = Array.FindAll(filled, column => record.Amount(column) != 0) is { Length: > 0 } nonZero
                ? nonZero
                : filled[..1];
        var column = filled switch
        {
            [] => throw Record.Missing("the size (face, contracts, notional or amount)"),
            [var only] => only,
            _ => Array.Find(filled, column => column == own)
                ?? throw new InputException($"both {filled[0].Name} and {filled[1].Name} are given; keep one"),
        };

        // A count taken for money, or money for a count, is wrong a hundred thousand times over.
        if (terms is not null && column != _size && isFuture != (column == _contracts))
        {
            var unit = isFuture ? "contracts" : "face or notional";
            throw new InputException($"{column.Name} is given, but a {Names.Of(terms.Type)} is sized in {unit}");
        }

        var size = record.Amount(column).GetValueOrDefault();
        if (size > 0 && record.Text(_side) is { } side
            && Header.Key(side) is "sell" or "s" or "short" or "pay" or "payer" or "payfixed")
            throw CellText.Bad("side", side, $"goes with a positive {column.Name}; sizes are signed, so make it negative");
        return size;
    }
}
