namespace CurveEngine.Dates;

/// <summary>How the dates of a schedule move onto business days.</summary>
public enum RollRule
{
    /// <summary>To the following business day, or to the preceding one where that would leave the month.</summary>
    ModifiedFollowing,

    /// <summary>The same, but whole months from a month's last business day end on another month's last.</summary>
    EndOfMonth,
}
