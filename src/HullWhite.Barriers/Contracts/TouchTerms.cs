namespace HullWhite.Barriers;

/// <summary>What a touch does to an option, and whether there has been one.</summary>
internal sealed record TouchTerms(
    bool KnocksIn, double Rebate = 0, RebateTiming Timing = RebateTiming.AtExpiry, bool WasTouched = false)
{
    public static TouchTerms KnockOut { get; } = new(KnocksIn: false);

    public static TouchTerms KnockIn { get; } = new(KnocksIn: true);

    /// <summary>What is still to be paid at a touch.</summary>
    public double HitRebate => Timing == RebateTiming.AtHit && !WasTouched ? Rebate : 0;

    public double ExpiryRebate => Timing == RebateTiming.AtExpiry ? Rebate : 0;
}
