namespace HullWhite.Barriers.Reference;

/// <summary>
/// Any payoff under a barrier, with its model. The part of a window, or any date, after the payoff's expiry is ignored.
/// </summary>
public sealed record Trade(ModelTerms Model, ExerciseRight Payoff, BarrierTerms Barrier)
{
    /// <summary>
    /// A move of today's short rate with κ, θ and σ held fixed, for Greeks by finite differences. Monte Carlo ignores
    /// it.
    /// </summary>
    public double RateMove { get; init; }

    public static Trade From(ReferenceCase source) =>
        new(source.Model, ExerciseRight.From(source.Payoff), source.Barrier);

    /// <summary>
    /// The periods of a "cap" or "floor", whose prices add up to its price. Each fixes at one time of the schedule and
    /// pays at the next. Each is watched up to its own fixing, and earns the barrier's rebate by itself.
    /// </summary>
    public static Trade[] Periods(
        ModelTerms model, string type, double strike, double[] schedule, BarrierTerms barrier) =>
    [
        .. schedule.Zip(
            schedule[1..],
            (fixing, payment) => new Trade(
                model, ExerciseRight.From(new("caplet", fixing, type, strike, Payment: payment)), barrier)),
    ];

    internal TermSheet ToSheet()
    {
        double lastFlow = Payoff.Flows.Select(flow => flow.Time).Append(Payoff.Expiry).Max();
        var model = new ShortRateModel(Model, Quantities.Horizon(Barrier.On, lastFlow));
        Quantity watched = Quantities.Of(model, Barrier.On);
        return new(model, [Payoff.ToDecision(model)], Barrier, watched) { RateMove = RateMove };
    }
}
