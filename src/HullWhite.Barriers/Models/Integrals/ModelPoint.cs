using System.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// The model's integrals from today to one time. They make the transform of the paper's section 2.1, with other
/// constants: x = (r − f(0,t))/E + (H(T) − H)·v is a Brownian motion with variance v under the forward measure of T.
/// </summary>
/// <param name="Time">t.</param>
/// <param name="LogDiscount">ln P(0,t).</param>
/// <param name="Decay">E = exp(−∫κ), the paper's 1/ψ.</param>
/// <param name="Duration">H = ∫E, which is today's duration of the bond that matures at t.</param>
/// <param name="Variance">v = ∫(σ/E)².</param>
/// <param name="Cell">The index of the cell that holds t.</param>
internal readonly record struct ModelPoint(
    double Time, double LogDiscount, double Decay, double Duration, double Variance, int Cell)
{
    /// <summary>
    /// How far today's short rate must move to matter: the deviation of r(t), or of x if that is smaller.
    /// </summary>
    public double RateSpread => Math.Sqrt(Variance) * Math.Min(1, Decay);
}

/// <summary>A <see cref="ModelPoint"/> in each lane. It is large, so it is filled in place.</summary>
internal struct ModelLanes(in ModelPoint point)
{
    public Vector<double> Time = Vector.Create(point.Time);
    public Vector<double> LogDiscount = Vector.Create(point.LogDiscount);
    public Vector<double> Decay = Vector.Create(point.Decay);
    public Vector<double> Duration = Vector.Create(point.Duration);
    public Vector<double> Variance = Vector.Create(point.Variance);
}
