using HullWhite.Barriers.Heat;

namespace HullWhite.Barriers;

/// <summary>A value with its derivatives by today's short rate.</summary>
internal static class RateDerivatives
{
    // Fitted: rounding in gamma grows as the spot nears a barrier, and takes over at this many standard deviations. The
    // other barrier must be the second number of such steps away.
    private const double Nearest = 1e-5;
    private const double StepsToOther = 1000;

    // Fitted: gamma's error is about the price's over the variance, so a short expiry needs a finer solve: this for
    // each unit of variance, but no finer than double precision allows.
    private const double TolerancePerVariance = 2e-6;
    private const double LeastTolerance = 1e-12;

    public static Solution Solve(HullWhiteModel model, Contract contract, SolverSettings settings)
    {
        ModelPoint expiry = model.AtHorizon(contract.Expiry);
        settings = settings with
        {
            Tolerance = Math.Min(settings.Tolerance, LeastTolerance + TolerancePerVariance * expiry.Variance),
            Derivatives = true,
        };
        if (contract is BarrierOption { Condition: { Monitoring: { From: 0, To: > 0, Dates: null } } condition } option)
        {
            Solution spot = Spot.Of(model, condition.On);
            (double lower, double upper) = condition.LevelsAt(0);
            double below = spot.Value - lower;
            double above = upper - spot.Value;
            double step = Nearest * Math.Abs(spot.Slope) * expiry.RateSpread;
            if (Math.Min(below, above) < 0.5 * step && Math.Max(below, above) > StepsToOther * step
                && !new ModelWalls(model, condition, expiry).IsTouchedToday)
            {
                // The derivatives are smooth right up to the barrier, so they are extrapolated from two levels that are
                // a little farther off.
                Solution At(double shift) => Valuer.Value(
                    model,
                    option.With(below < above ? condition.Shifted(-shift, 0) : condition.Shifted(0, shift)),
                    settings);
                Solution value = Valuer.Value(model, contract, settings with { Derivatives = false });
                Solution derivatives = 2 * At(step) - At(2 * step);
                return derivatives with { Value = value.Value, Error = Math.Max(value.Error, derivatives.Error / 3) };
            }
        }

        return Valuer.Value(model, contract, settings);
    }
}
