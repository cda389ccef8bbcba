using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Volterra;

/// <summary>Successive approximation on one diagonal block: the residual at the nodes is interpolated and added to the density.</summary>
internal static class Iteration
{
    private const int MostSweeps = 60;

    /// <summary>
    /// Iterates from the values at the nodes in <paramref name="guesses"/>, which are laid out like the right-hand sides.
    /// Returns false, with the system untouched, if the residual does not fall to rounding.
    /// </summary>
    public static bool TrySolve(in PanelSystem system, Collocation scheme, ReadOnlySpan<double> guesses, Span<double> solutions)
    {
        Span<double> residual = stackalloc double[system.Height];
        for (int side = 0; side < system.RightSides; side++)
        {
            Span<double> series = solutions.Slice(side * system.Unknowns, system.Unknowns);
            series.Clear();
            guesses.Slice(side * system.Height, system.Height).CopyTo(residual);
            double goal = 1e-14 * Largest(system.RightSide(side));
            int sweeps = 0;
            do
            {
                if (sweeps++ == MostSweeps)
                {
                    return false;
                }

                AddInterpolant(system, scheme, residual, series);
                system.RightSide(side).CopyTo(residual);
                for (int k = 0; k < series.Length; k++)
                {
                    Lanes.AddScaled(Lanes.Of(residual), -series[k], Lanes.Of(system.Column(k)));
                }
            }
            while (!(Largest(residual) <= goal));
        }

        return true;
    }

    private static void AddInterpolant(in PanelSystem system, Collocation scheme, ReadOnlySpan<double> values, Span<double> series)
    {
        int order = system.Order;
        for (int block = 0; block < system.Blocks; block++)
        {
            for (int i = 0; i < order; i++)
            {
                for (int k = 0; k < order; k++)
                {
                    series[block * order + k] += values[block * system.Stride + i] * scheme.InverseBasis[i * order + k];
                }
            }
        }
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }
}
