namespace HullWhite.Barriers.Reference;

/// <summary>
/// What the model has accumulated from today to some time, for the deviation dx = −κx dt + σ dW with x(0) = 0.
/// </summary>
/// <param name="Reversion">∫κ.</param>
/// <param name="Variance">The variance of x.</param>
/// <param name="Covariance">The covariance of x and ∫x.</param>
/// <param name="IntegralVariance">The variance of ∫x.</param>
/// <param name="Mean">The mean m of the short rate, where the model is given by θ.</param>
/// <param name="MeanIntegral">∫m.</param>
internal readonly record struct Moments(
    double Reversion, double Variance, double Covariance, double IntegralVariance, double Mean, double MeanIntegral)
{
    /// <summary>One classical Runge-Kutta step, across which the parameters must be smooth.</summary>
    public Moments Advance(ModelTerms model, double from, double to)
    {
        double step = to - from, middle = from + step / 2;
        Moments first = Slope(model, Math.BitIncrement(from));
        Moments second = Plus(first, step / 2).Slope(model, middle);
        Moments third = Plus(second, step / 2).Slope(model, middle);
        Moments fourth = Plus(third, step).Slope(model, to);
        return Plus(first.Plus(second, 2).Plus(third, 2).Plus(fourth, 1), step / 6);
    }

    private Moments Slope(ModelTerms model, double time)
    {
        double reversion = model.MeanReversion.At(time), volatility = model.Volatility.At(time);
        return new(
            Reversion: reversion,
            Variance: volatility * volatility - 2 * reversion * Variance,
            Covariance: Variance - reversion * Covariance,
            IntegralVariance: 2 * Covariance,
            Mean: reversion * ((model.Level?.At(time) ?? 0) - Mean),
            MeanIntegral: Mean);
    }

    private Moments Plus(Moments other, double weight) => new(
        Reversion + weight * other.Reversion,
        Variance + weight * other.Variance,
        Covariance + weight * other.Covariance,
        IntegralVariance + weight * other.IntegralVariance,
        Mean + weight * other.Mean,
        MeanIntegral + weight * other.MeanIntegral);
}
