using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A cash flow as a term in x, under the forward measure of the time at which it is decided. A growth over [a, b] that
/// is paid at p has slope H(a) + H(p) − H(b), and is worth P(p)·Q(a)/Q(b)·exp(−(H(p) − H(b))·c). There Q projects it,
/// and c, its covariance with x, is (H(b) − H(a))·v(fixing), plus a compounded period's drift.
/// </summary>
internal sealed class FlowTerms(HullWhiteModel model, ModelPoint horizon)
{
    // Neighbouring trades in a book mostly share their dates.
    private Dated _decision = new(horizon);
    private Dated _payment = new(horizon);

    /// <summary>Goes to the time of a decision, and returns the model there.</summary>
    public ref readonly ModelPoint MoveTo(double time) => ref Recall(ref _decision, time).Point;

    public Term TermOf(in CashFlow flow)
    {
        ref readonly Dated payment =
            ref flow.Time == _decision.Point.Time ? ref _decision : ref Recall(ref _payment, flow.Time);
        return flow.Growth is { } growth
            ? TermOf(flow, growth, payment)
            : new Term(flow.Amount * payment.Discount, model.Between(_decision.Point, payment.Point));
    }

    private Term TermOf(in CashFlow flow, RateGrowth growth, in Dated payment)
    {
        DiscountCurve projection = model.Curve.ProjectionOf(growth.Index);
        ModelPoint start = model.At(growth.Start), end = flow.Time == growth.End ? payment.Point : model.At(growth.End);
        double lag = model.Between(end, payment.Point), convexity = lag == 0 ? 0 : lag * CovarianceOf(model, growth);
        double log = projection.LogDiscount(growth.Start) - projection.LogDiscount(growth.End) - convexity;
        return new Term(
            flow.Amount * Math.Exp(payment.Point.LogDiscount + log), model.Between(_decision.Point, start) + lag);
    }

    public static double CovarianceOf(HullWhiteModel model, RateGrowth growth) =>
        model.Between(model.At(growth.Start), model.At(growth.End)) * model.At(growth.Fixing).Variance
        + (growth.IsCompounded ? model.MomentsOver(growth.Start, growth.End).Drift : 0);

    /// <summary>
    /// The further variance of x that would make a compounded growth as uncertain as its own period does.
    /// </summary>
    public static double BlurOf(HullWhiteModel model, RateGrowth growth)
    {
        ModelPoint start = model.At(growth.Start);
        double duration = model.Between(start, model.At(growth.End));
        double blur = model.MomentsOver(growth.Start, growth.End).Variance / (duration * duration);
        return blur > Rounding.Finest * start.Variance + Rounding.Underflow ? blur : 0;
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
