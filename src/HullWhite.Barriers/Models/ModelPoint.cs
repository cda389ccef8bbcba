namespace HullWhite.Barriers;

/// <summary>
/// The model's integrals from today to one time. With them the heat variable is x = (r − f(0,t))/Decay + (Reach(T) − Reach)·Variance,
/// a Brownian motion with variance <paramref name="Variance"/> under the forward measure of T.
/// </summary>
/// <param name="Time">t.</param>
/// <param name="LogDiscount">ln P(0,t).</param>
/// <param name="Decay">exp(−∫κ), the paper's 1/ψ.</param>
/// <param name="Reach">∫ Decay.</param>
/// <param name="Variance">ζ = ∫ (σ/Decay)².</param>
/// <param name="Cell">The index of the cell that holds t.</param>
internal readonly record struct ModelPoint(double Time, double LogDiscount, double Decay, double Reach, double Variance, int Cell)
{
    /// <summary>How far today's short rate must move to matter: the standard deviation of r(t), or of x if that is smaller.</summary>
    public double RateSpread => Math.Sqrt(Variance) * Math.Min(1, Decay);
}
