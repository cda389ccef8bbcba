namespace HullWhite.Barriers.Reference;

/// <summary>
/// Any contract, as what is decided on its dates, in their order, under one barrier. A touch cancels, or for a
/// knock-in starts, all that is decided from its instant on.
/// </summary>
internal sealed record TermSheet(ShortRateModel Model, Decision[] Decisions, BarrierTerms Barrier, Quantity Watched)
{
    /// <summary>A move of today's short rate with κ, θ and σ held fixed.</summary>
    public double RateMove { get; init; }

    /// <summary>The barrier counts only after this time.</summary>
    public double WatchedAfter { get; init; } = double.NegativeInfinity;

    /// <summary>Whether the grid leaves the deviation out of the discounting, to find a chance.</summary>
    public bool IsUndiscounted { get; init; }

    public IEnumerable<double> Times => Decisions.Select(decision => decision.Time).Distinct();

    public double Expiry => Decisions.Length == 0 ? 0 : Math.Max(0, Decisions[^1].Time);

    public bool KnocksIn => Barrier.Knock switch
    {
        "in" => true,
        "out" => false,
        _ => throw new ArgumentException($"Unknown knock '{Barrier.Knock}'."),
    };

    public bool PaysRebateAtHit => !KnocksIn && Barrier.RebateAt == "hit";

    /// <summary>The first touch before today; infinite if there was none.</summary>
    public double TouchedAt => new BarrierInRate(this).PastTouches()
        .Where(time => time.IsAfter(WatchedAfter)).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>What was decided before today and stands, given the touches so far.</summary>
    public Decision[] Standing()
    {
        double touch = TouchedAt;
        return [.. Decisions.Where(decision => decision.Time < 0 && touch.IsAfter(decision.Time) != KnocksIn)];
    }

    /// <summary>Contracts that add up to this one: itself, or one for each period that has the barrier alone.</summary>
    public IEnumerable<TermSheet> Parts() => !Barrier.PerPeriod ? [this] : Times.Zip(
        Times.Prepend(double.NegativeInfinity),
        (time, before) => this with
        {
            Decisions = [.. Decisions.Where(decision => decision.Time == time)],
            Barrier = time < 0 ? Barrier with { Rebate = 0 } : Barrier,
            WatchedAfter = before,
        });
}
