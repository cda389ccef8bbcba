namespace HullWhite.Barriers.Reference;

/// <summary>A zero-coupon bond at one time, worth Scale · exp(−Sensitivity · x) at the deviation x.</summary>
internal readonly record struct Bond(double Scale, double Sensitivity)
{
    public double Price(double deviation) => Scale * Math.Exp(-Sensitivity * deviation);
}
