using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A curve times a second one through pillars, whose zero rates are its risk buckets. They are zero unless bumped.
/// </summary>
internal sealed class BucketedCurve(DiscountCurve inner, PillarCurve shift) : DiscountCurve
{
    public override IReadOnlyList<double> PillarTimes => inner.PillarTimes;

    public override IReadOnlyList<double> ZeroRates => inner.ZeroRates;

    public override CurveInterpolation? Interpolation => inner.Interpolation;

    internal override bool IsOpaque => inner.IsOpaque;

    internal override double InitialForwardSlope => inner.InitialForwardSlope + shift.InitialForwardSlope;

    internal override PillarCurve Buckets => shift;

    private protected override DiscountCurve Unbucketed => inner;

    internal override string Describe() => $"{inner.Describe()}, with buckets at {Text.Of(shift.Times)}";

    internal override DiscountCurve Until(double lastTime) =>
        inner.Until(lastTime) is var bounded && bounded != inner ? new BucketedCurve(bounded, shift) : this;

    internal override double LogDiscount(double time) => inner.LogDiscount(time) + shift.LogDiscount(time);

    internal override Vector<double> LogDiscount(Vector<double> times) =>
        inner.LogDiscount(times) + shift.LogDiscount(times);

    internal override double Forward(double time, bool after) => NoisyForward(time, after).Rate;

    internal override (double Rate, double Noise) NoisyForward(double time, bool after)
    {
        (double rate, double noise) = inner.NoisyForward(time, after);
        return (rate + shift.Forward(time, after), noise);
    }

    internal override void AddKnots(double horizon, List<double> knots)
    {
        inner.AddKnots(horizon, knots);
        shift.AddKnots(horizon, knots);
    }
}
