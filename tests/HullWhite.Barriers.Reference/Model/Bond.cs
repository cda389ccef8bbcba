namespace HullWhite.Barriers.Reference;

/// <summary>
/// A holding of one zero-coupon bond at one time, worth Scale · exp(−Sensitivity · x) at the deviation x. Products and
/// ratios of bond prices have the same form.
/// </summary>
internal readonly record struct Bond(double Scale, double Sensitivity)
{
    public static Bond operator *(double amount, Bond bond) => bond with { Scale = amount * bond.Scale };

    public static Bond operator *(Bond one, Bond other) =>
        new(one.Scale * other.Scale, one.Sensitivity + other.Sensitivity);

    public static Bond operator /(Bond one, Bond other) =>
        new(one.Scale / other.Scale, one.Sensitivity - other.Sensitivity);

    /// <summary>The worth of several holdings, as a function of the deviation.</summary>
    public static Func<double, double> Sum(IEnumerable<Bond> holdings)
    {
        Bond[] bonds = [.. holdings];
        return deviation =>
        {
            double sum = 0;
            foreach (Bond bond in bonds)
            {
                sum += bond.Price(deviation);
            }

            return sum;
        };
    }

    public double Price(double deviation) => Scale * Math.Exp(-Sensitivity * deviation);
}
