namespace HullWhite.Barriers;

/// <summary>What a touch does to an option, and when the caller says that there was one.</summary>
internal sealed record TouchTerms(
    bool KnocksIn,
    double Rebate = 0,
    RebateTiming Timing = RebateTiming.AtExpiry,
    double TouchTime = double.PositiveInfinity,
    bool IsPerPeriod = false)
{
    public static TouchTerms KnockOut { get; } = new(KnocksIn: false);

    public static TouchTerms KnockIn { get; } = new(KnocksIn: true);
}
