namespace HullWhite.Barriers.Reference;

/// <summary>
/// The risk-neutral law, given the deviation x at one time, of the deviation at a later time and of ∫r between them.
/// The two are jointly Gaussian, with means Decay · x and ShiftIntegral + Sensitivity · x.
/// </summary>
internal readonly record struct Transition(
    double Decay, double Sensitivity, double ShiftIntegral, double Variance, double Covariance, double IntegralVariance)
{
    /// <summary>What a holding at the later time is worth at the earlier: the mean of exp(−∫r) times it.</summary>
    public Bond Discounted(Bond holding)
    {
        double power = holding.Sensitivity;
        double variance = IntegralVariance + power * (2 * Covariance + power * Variance);
        return new(holding.Scale * Math.Exp(variance / 2 - ShiftIntegral), Sensitivity + power * Decay);
    }

    /// <summary>The mean of a holding at the later time, undiscounted.</summary>
    public Bond Mean(Bond holding) =>
        new(holding.Scale * Math.Exp(Math.Pow(holding.Sensitivity, 2) * Variance / 2), holding.Sensitivity * Decay);
}
