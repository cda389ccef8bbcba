using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Turns one period of a payoff into a claim in the heat variable of the forward measure of a horizon.
/// </summary>
internal sealed class ClaimMaker(HullWhiteModel model, ModelPoint horizon, Arena arena)
{
    // Neighbouring trades in a book mostly share their dates.
    private Dated _expiry = new(horizon);
    private Dated _payment = new(horizon);

    /// <summary>If there is a list, each term's flow is added to it, and the terms are numbered to match.</summary>
    public List<CashFlow>? Flows { get; init; }

    /// <summary>
    /// The value of a payoff without a barrier, in closed form, with its derivatives by today's short rate if asked
    /// for.
    /// </summary>
    public static Solution Vanilla(HullWhiteModel model, Payoff payoff, bool derivatives, Arena arena)
    {
        Solution total = default;
        for (int period = 0; period < payoff.Periods; period++)
        {
            var maker = new ClaimMaker(model, model.AtHorizon(payoff.ExpiryOf(period)), arena);
            total += maker.ByShortRate(maker.Make(payoff, period).Free(derivatives));
        }

        return total;
    }

    /// <summary>A move of today's short rate moves x by as much, and also the numeraire.</summary>
    public Solution ByShortRate(Solution solution) => solution.Untilted(horizon.Duration);

    public Claim Make(Payoff payoff, int period, int channel = 0, double weight = 1)
    {
        int count = payoff.FlowCount;
        Span<CashFlow> flows = arena.Take(2 * count).As<CashFlow>();
        payoff.WriteFlows(period, flows);
        ref readonly ModelPoint expiry = ref Recall(ref _expiry, payoff.ExpiryOf(period)).Point;
        Block storage = arena.Take(2 * count);
        Span<Term> terms = storage.As<Term>();
        for (int k = 0; k < count; k++)
        {
            ref readonly Dated payment = ref flows[k].Time == expiry.Time
                ? ref _expiry
                : ref Recall(ref _payment, flows[k].Time);
            terms[k] = new Term(flows[k].Amount * payment.Discount, model.Between(expiry, payment.Point));
        }

        // The exercise boundary is found under the expiry's own measure, where the slopes are exact, and then moved.
        (double lower, double upper) = payoff.IsOptional || terms[0].Amount == 0
            ? ExponentialSum.PositiveRange(terms, expiry.Variance)
            : (double.NegativeInfinity, double.PositiveInfinity);
        double tilt = model.Between(expiry, horizon), shift = tilt * expiry.Variance;
        foreach (ref Term term in terms)
        {
            term = new Term(weight * term.Amount, term.Slope - tilt);
        }

        int first = Flows?.Count ?? 0;
        Flows?.AddRange(flows);
        return new Claim(expiry.Time, expiry.Variance, lower + shift, upper + shift, storage, channel, first);
    }

    private ref Dated Recall(ref Dated last, double time)
    {
        if (last.Point.Time != time)
        {
            last = new Dated(model.At(time));
        }

        return ref last;
    }

    private readonly struct Dated(ModelPoint point)
    {
        public readonly ModelPoint Point = point;
        public readonly double Discount = Math.Exp(point.LogDiscount);
    }
}
