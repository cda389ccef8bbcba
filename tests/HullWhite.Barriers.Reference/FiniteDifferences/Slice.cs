namespace HullWhite.Barriers.Reference;

/// <summary>The solution at one time: U = price · exp(−∫shift), at nodes in the short rate's deviation x.</summary>
internal sealed record Slice(double Time, double[] Nodes, double[] Values)
{
    /// <summary>The value at any deviation; beyond the grid, that of its end.</summary>
    public double At(double deviation) =>
        new CubicMesh(Nodes).Interpolate(Values, Math.Clamp(deviation, Nodes[0], Nodes[^1]));

    /// <summary>
    /// One step back of U_t + ½σ²U_xx − κx·U_x − x·U = 0 along moving nodes, with the values at both ends given.
    /// An implicitness of ½ is Crank-Nicolson, and 1 is backward Euler.
    /// </summary>
    public Slice StepBack(
        TermSheet sheet, double time, double[] nodes, Func<double, double> valueAtEnd, double implicitness)
    {
        ModelTerms model = sheet.Model.Terms;
        double discounting = sheet.IsUndiscounted ? 0 : Time - time;
        double step = Time - time, middle = time + step / 2;
        double variance = Math.Pow(model.Volatility.At(middle), 2) * step;
        double reversion = model.MeanReversion.At(middle) * step;
        int last = nodes.Length - 1;
        double[] values = new double[last + 1], ratios = new double[last + 1];
        values[0] = valueAtEnd(nodes[0]);
        values[last] = valueAtEnd(nodes[last]);
        for (int i = 1; i < last; i++)
        {
            double x = Midway(i), left = x - Midway(i - 1), right = Midway(i + 1) - x;

            // The drift relative to the node, which itself moves.
            double drift = -reversion * x - (Nodes[i] - nodes[i]);
            double below = (variance - drift * right) / (left * (left + right));
            double above = (variance + drift * left) / (right * (left + right));
            double centre = -below - above - x * discounting;
            double known =
                Values[i] + (1 - implicitness) * (below * Values[i - 1] + centre * Values[i] + above * Values[i + 1]);
            double pivot = 1 - implicitness * (centre + below * ratios[i - 1]);
            ratios[i] = implicitness * above / pivot;
            values[i] = (known + implicitness * below * values[i - 1]) / pivot;
        }

        for (int i = last - 1; i > 0; i--)
        {
            values[i] += ratios[i] * values[i + 1];
        }

        return new(time, nodes, values);

        double Midway(int i) => (Nodes[i] + nodes[i]) / 2;
    }
}
