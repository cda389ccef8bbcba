using HullWhite.Barriers.Heat;

namespace HullWhite.Barriers;

/// <summary>A value with its derivatives by today's short rate.</summary>
internal static class RateDerivatives
{
    // In standard deviations. Rounding in gamma grows as the spot nears a barrier, and takes over at about this distance.
    private const double Nearest = 1e-5;

    public static Solution Solve(HullWhiteModel model, Contract contract, SolverSettings settings)
    {
        // Gamma's error is about the price's over the variance, so a short expiry needs a finer solve.
        ModelPoint expiry = model.AtHorizon(contract.Expiry);
        settings = settings with { Tolerance = Math.Min(settings.Tolerance, 1e-12 + 2e-6 * expiry.Variance), Derivatives = true };
        if (contract is BarrierOption { Condition: { Monitoring: { From: 0, To: > 0, Dates: null } } condition } option)
        {
            Solution spot = Spot.Of(model, condition.On);
            (double lower, double upper) = condition.LevelsAt(0);
            (double below, double above, double step) = (spot.Value - lower, upper - spot.Value, Nearest * Math.Abs(spot.Slope) * expiry.RateSpread);
            if (Math.Min(below, above) < 0.5 * step && Math.Max(below, above) > 1000 * step && !new ModelWalls(model, condition, expiry).IsTouchedToday)
            {
                // The derivatives are smooth right up to the barrier, so they are extrapolated from two levels that are a little farther off.
                Solution At(double shift) => Valuer.Value(model, option.With(below < above ? condition.Shifted(-shift, 0) : condition.Shifted(0, shift)), settings);
                Solution value = Valuer.Value(model, contract, settings with { Derivatives = false }), derivatives = 2 * At(step) - At(2 * step);
                return derivatives with { Value = value.Value, Error = Math.Max(value.Error, derivatives.Error / 3) };
            }
        }

        return Valuer.Value(model, contract, settings);
    }
}
