using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A swap that one party may end, at no cost, on any of several dates. It may knock out on dates, like an
/// <see cref="InterestRateSwap"/>.
/// </summary>
public sealed class CancellableSwap : Payoff
{
    private readonly double[] _choices;

    private CancellableSwap(InterestRateSwap swap, IEnumerable<double> exerciseTimes, bool isByHolder)
        : base((swap ?? throw new ArgumentNullException(nameof(swap))).Notional)
    {
        double[] times = Guard.AnyTimes(exerciseTimes);
        Swap = swap;
        IsByHolder = isByHolder;
        ExerciseTimes = Array.AsReadOnly(times);
        _choices = swap.OpenChoices(times);
        Decisions = IsLinked ? DecisionsUnder([]) : swap.Decisions;
    }

    /// <inheritdoc/>
    public override double Expiry => Math.Max(Swap.Expiry, LastDecisionTime);

    /// <summary>The swap as it runs if it is never ended.</summary>
    public InterestRateSwap Swap { get; }

    /// <summary>When it may be ended.</summary>
    public IReadOnlyList<double> ExerciseTimes { get; }

    /// <summary>Whether the holder has the right; else the other party has.</summary>
    public bool IsByHolder { get; }

    internal override Decision[] Decisions { get; }

    internal override bool IsLinked => _choices is not [];

    internal override bool IsOneSigned => false;

    internal override WatchedQuantity Underlying => Swap.Underlying;

    internal override FloatingRateLeg OwnLeg => Swap.FloatingLeg;

    internal override double? StrikeLevel => Swap.FixedRate;

    /// <summary>
    /// The holder may cancel every period of either leg that starts at or after the time of exercise.
    /// </summary>
    /// <param name="swap">The swap, as its holder sees it.</param>
    /// <param name="exerciseTimes">Increasing times at which notice is given. Past ones have lapsed.</param>
    /// <exception cref="ArgumentException">
    /// The times are not increasing; one leaves no period, or comes after the fixing of a period that it cancels; or a
    /// fixing that is needed is missing.
    /// </exception>
    public static CancellableSwap ByHolder(InterestRateSwap swap, IEnumerable<double> exerciseTimes) =>
        new(swap, exerciseTimes, isByHolder: true);

    /// <summary>The other party may cancel every period that starts at or after the time of exercise.</summary>
    /// <inheritdoc cref="ByHolder"/>
    public static CancellableSwap ByCounterparty(InterestRateSwap swap, IEnumerable<double> exerciseTimes) =>
        new(swap, exerciseTimes, isByHolder: false);

    internal override Payoff WatchedOn(double[] dates) => new ListedPayoff(DecisionsUnder(dates));

    internal override string Describe() => $"{Swap.Describe()}, which the {(IsByHolder ? "holder" : "other party")} "
        + $"may cancel at {Text.Of([.. ExerciseTimes])}";

    private Decision[] DecisionsUnder(double[] dates)
    {
        double[] stops = Search.SortedDistinct([0, .. dates, .. _choices]);
        double Counted(double time) => time < 0
            ? time
            : Math.Min(time, stops[Search.CountBefore(stops, time + Rounding.SameTime) - 1]);
        (double Time, double Start, CashFlow Flow)[] flows =
        [
            .. Swap.Coupons().OrderBy(coupon => coupon.Start)
                .SelectMany(coupon => coupon.Flows.Select(flow => (coupon.Time, coupon.Start, flow))),
        ];
        DecisionKind kind = IsByHolder ? DecisionKind.HoldersRight : DecisionKind.CounterpartysRight;
        return Cancellations.Of(
            [.. flows.Select(flow => (Counted(flow.Time), flow.Flow))],
            _choices.Select(time => (
                new Decision(time, kind, []),
                Search.FirstIndex(flows.Length, i => flows[i].Start >= time - Rounding.SameTime))));
    }
}
