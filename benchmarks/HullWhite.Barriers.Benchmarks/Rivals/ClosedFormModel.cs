using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// The model's integrals in a few exponentials each, where the reference's tables would take longer than a whole solve.
/// It needs a constant κ away from zero; σ and θ constant or exponential, or σ piecewise constant on a curve.
/// </summary>
internal sealed class ClosedFormModel
{
    private const double LeastReversion = 1e-3;

    private readonly ModelTerms terms;
    private readonly double[] variancesAtKnots;

    public ClosedFormModel(ModelTerms terms)
    {
        bool volatilityFits =
            terms.Volatility.Times is null || (terms.Volatility.Kind == "piecewiseConstant" && terms.Curve is not null);
        if (terms.MeanReversion.Kind != "constant" || Math.Abs(terms.MeanReversion.Scale) < LeastReversion
            || terms.Level?.Times is not null || !volatilityFits)
        {
            throw new NotSupportedException(
                "The rivals need a constant κ of size 0.001 or more, and σ and θ constant or exponential "
                + "(or σ piecewise constant on a curve).");
        }

        this.terms = terms;
        Reversion = terms.MeanReversion.Scale;
        double[] knots = terms.Volatility.Times ?? [];
        variancesAtKnots = new double[knots.Length];
        for (int i = 0; i < knots.Length; i++)
        {
            variancesAtKnots[i] = SteppedVariance(knots[i]);
        }
    }

    public double Reversion { get; }

    /// <summary>ln P(0, time), the variance of the short rate, and exp(−κ·time).</summary>
    public (double LogDiscount, double Variance, double Decay) At(double time)
    {
        double reversion = Reversion, decay = Math.Exp(-reversion * time);
        FunctionTerms volatility = terms.Volatility;
        if (volatility.Times is not null)
        {
            return (terms.Curve!.LogDiscount(time), SteppedVariance(time), decay);
        }

        double scale = volatility.Scale * volatility.Scale, rate = 2 * volatility.Decay, fade = Math.Exp(-rate * time);
        double variance = scale * Convolution(rate, fade, 2 * reversion, decay * decay, time);
        if (terms.Curve is { } curve)
        {
            return (curve.LogDiscount(time), variance, decay);
        }

        // ln P = −mean(∫r) + ½var(∫r), with var(∫r) = ∫σ²B² and κB = 1 − exp(−κ(t − u)).
        FunctionTerms level = terms.Level!;
        double levelFade = Math.Exp(-level.Decay * time);
        double mean = terms.InitialRate!.Value * (1 - decay) / reversion
            + level.Scale * (Convolution(level.Decay, levelFade, 0, 1, time)
                - Convolution(level.Decay, levelFade, reversion, decay, time));
        double spread = variance
            + scale * (Convolution(rate, fade, 0, 1, time) - 2 * Convolution(rate, fade, reversion, decay, time));
        return (spread / (2 * reversion * reversion) - mean, variance, decay);
    }

    // ∫₀ᵗ exp(−a·u)·exp(−b·(t − u)) du, from the two exponentials at t.
    private static double Convolution(double a, double fadeA, double b, double fadeB, double time) =>
        Math.Abs((b - a) * time) < 1e-5 ? time * (fadeA + fadeB) / 2 : (fadeA - fadeB) / (b - a);

    private double SteppedVariance(double time)
    {
        int piece = TermValues.CountBelow(terms.Volatility.Times, time);
        var (start, variance) = piece == 0 ? (0, 0) : (terms.Volatility.Times![piece - 1], variancesAtKnots[piece - 1]);
        double volatility = terms.Volatility.Values![piece], limit = volatility * volatility / (2 * Reversion);
        return limit + (variance - limit) * Math.Exp(-2 * Reversion * (time - start));
    }
}
