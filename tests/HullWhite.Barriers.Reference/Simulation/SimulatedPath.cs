namespace HullWhite.Barriers.Reference;

/// <summary>One path of the deviation and of exp(−∫r), with what a note has done along it so far.</summary>
internal sealed class SimulatedPath(double[] times)
{
    public double[] Deviations { get; } = new double[times.Length];

    public double[] Discounts { get; } = new double[times.Length];

    public int MissedCoupons { get; set; }

    public bool HasEnded { get; set; }

    /// <summary>At one of the path's times. The past reads as today.</summary>
    public double Deviation(double time) => Deviations[TermValues.CountBelow(times, time)];

    /// <inheritdoc cref="Deviation"/>
    public double Discount(double time) => Discounts[TermValues.CountBelow(times, time)];

    /// <summary>Draws the path afresh, from two normal numbers a step, each multiplied by the sign.</summary>
    public void Draw(PathStep[] steps, ReadOnlySpan<double> normals, int sign)
    {
        MissedCoupons = 0;
        HasEnded = false;
        Discounts[0] = 1;
        for (int i = 0; i < steps.Length; i++)
        {
            var (next, integral) = steps[i].Next(Deviations[i], sign * normals[2 * i], sign * normals[2 * i + 1]);
            Deviations[i + 1] = next;
            Discounts[i + 1] = Discounts[i] * Math.Exp(-integral);
        }
    }
}
