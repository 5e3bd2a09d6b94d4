namespace CurveEngine.Dates;

/// <summary>A point in time that is either a fixed date, or a tenor that moves on with the day.</summary>
public readonly record struct DateOrTenor
{
    private readonly Tenor _tenor;

    /// <summary>A fixed date.</summary>
    public DateOrTenor(DateOnly date) => Date = Require.Supported(date, "date");

    /// <summary>A tenor.</summary>
    public DateOrTenor(Tenor tenor) => _tenor = tenor;

    /// <summary>The date, if this is one.</summary>
    public DateOnly? Date { get; }

    /// <summary>The tenor, if this is one.</summary>
    public Tenor? Tenor => Date is null ? _tenor : null;

    /// <summary>A fixed date.</summary>
    public static implicit operator DateOrTenor(DateOnly date) => new(date);

    /// <summary>A tenor.</summary>
    public static implicit operator DateOrTenor(Tenor tenor) => new(tenor);

    /// <summary>Reads an ISO date or a tenor, or throws an <see cref="InputException"/>.</summary>
    public static DateOrTenor Parse(string text)
    {
        if (DateMath.ParseIso(text.Trim()) is { } date)
            return date;
        return Dates.Tenor.TryParse(text, out var tenor)
            ? tenor
            : throw new InputException($"'{text}' is neither a date such as 2031-05-15 nor a tenor such as 6M or 10Y");
    }

    /// <summary>The date itself, or the tenor counted from <paramref name="start"/> and not moved for holidays.</summary>
    public DateOnly From(DateOnly start) => Date ?? _tenor.After(start);

    /// <summary>The ISO date or the tenor.</summary>
    public override string ToString() => Date is { } date ? $"{date:O}" : _tenor.ToString();
}
