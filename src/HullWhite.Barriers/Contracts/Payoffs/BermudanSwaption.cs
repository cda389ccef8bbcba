using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// The right to enter what is left of a swap, once, on any of several dates. It may knock out on dates: a touch before
/// exercise ends the right, and a later one does nothing. Such a barrier must say what it watches.
/// </summary>
public sealed class BermudanSwaption : Payoff
{
    private BermudanSwaption(InterestRateSwap swap, double[] exerciseTimes)
        : base(swap.Notional)
    {
        Swap = swap;
        ExerciseTimes = Array.AsReadOnly(exerciseTimes);
        List<Decision> rights = [];
        (int, int) entered = (-1, -1);
        foreach (double time in swap.OpenChoices(exerciseTimes))
        {
            // Dates that enter the same periods share their flows.
            (int, int) periods = (swap.FixedLeg.FirstFrom(time), swap.FloatingLeg.Schedule.FirstFrom(time));
            CashFlow[] flows = periods == entered ? rights[^1].Flows : swap.FlowsFrom(time, nameof(exerciseTimes));
            rights.Add(new Decision(time, DecisionKind.HoldersRight, flows));
            entered = periods;
        }

        Decisions = [.. rights];
    }

    /// <inheritdoc/>
    public override double Expiry => LastDecisionTime;

    /// <summary>The swap.</summary>
    public InterestRateSwap Swap { get; }

    /// <summary>When the holder may choose.</summary>
    public IReadOnlyList<double> ExerciseTimes { get; }

    /// <summary>
    /// The European swaption of each exercise time after today at which both legs have a period left.
    /// </summary>
    public IReadOnlyList<Swaption> Coterminals =>
    [
        .. ExerciseTimes.Where(time => time > 0 && Swap.HasBothLegsFrom(time)).Select(time => Swaption.On(Swap, time)),
    ];

    internal override Decision[] Decisions { get; }

    internal override bool IsLinked => Decisions is not [];

    internal override WatchedQuantity? Underlying => null;

    /// <summary>The right to enter every period of either leg that starts at or after the time of exercise.</summary>
    /// <param name="swap">The swap, whose side and notional are the option's.</param>
    /// <param name="exerciseTimes">
    /// Increasing times at which notice is given: for a notice period, put each that long before a period starts. None
    /// is moved, and past ones have lapsed.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The times are not increasing, or one leaves no period or comes after the fixing of a period that it enters.
    /// </exception>
    public static BermudanSwaption On(InterestRateSwap swap, IEnumerable<double> exerciseTimes)
    {
        ArgumentNullException.ThrowIfNull(swap);
        return new BermudanSwaption(swap, Guard.AnyTimes(exerciseTimes));
    }

    internal override string Describe() =>
        $"Bermudan swaption, exercisable at {Text.Of([.. ExerciseTimes])}, on: {Swap.Describe()}";
}
