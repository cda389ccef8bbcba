using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>The curve that follows from a model's parameters and today's short rate.</summary>
internal sealed class ImpliedCurve(ModelParameters parameters, TimeFunction level, ModelIntegrals integrals)
    : DiscountCurve
{
    internal override bool IsOpaque => parameters.IsOpaque;

    internal override double InitialForwardSlope =>
        parameters.MeanReversion.At(double.Epsilon) * (level.At(double.Epsilon) - parameters.InitialRate);

    internal override string Describe() => $"the curve implied by {parameters}";

    internal override DiscountCurve Until(double lastTime) =>
        integrals.Until(lastTime) is var bounded && bounded != integrals
            ? new ImpliedCurve(bounded.Parameters, level, bounded)
            : this;

    internal override double LogDiscount(double time) => integrals.At(time).LogDiscount;

    internal override double Forward(double time, bool after) =>
        time == 0 ? parameters.InitialRate : integrals.Forward(time);

    internal override void AddKnots(double horizon, List<double> knots)
    {
        parameters.AddReversionKnots(horizon, knots);
        parameters.AddVolatilityKnots(horizon, knots);
        level.AddKnots(0, parameters.Held(horizon), Guard.Rate, ModelParameters.LevelName, knots);
    }
}
