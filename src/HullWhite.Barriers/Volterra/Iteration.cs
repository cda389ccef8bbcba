using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Volterra;

/// <summary>
/// Successive approximation on one panel, as in the paper's section 2.2. It starts from the right side, which is the
/// solution for a straight wall.
/// </summary>
internal static class Iteration
{
    // Fitted: by then elimination would have been cheaper.
    private const int MostSweeps = 16;

    // Fitted: what is left after a sweep is at most this times its change, times the share that this is of the last
    // one.
    private const double Margin = 4;

    /// <summary>Returns false unless the flux is soon within the accuracy, or within rounding.</summary>
    public static bool TrySolve(
        in PanelSystem system, ReadOnlySpan<Vector<double>> rightSide, double accuracy, Span<Vector<double>> flux)
    {
        flux = flux[..rightSide.Length];
        Vector<double> size = default;
        for (int i = 0; i < flux.Length; i++)
        {
            flux[i] = rightSide[i];
            size += Vector.Abs(rightSide[i]);
        }

        ReadOnlySpan<double> values = Lanes.Flat(flux);
        double before = Vector.Sum(size), goal = accuracy + Rounding.Chain * before;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            Vector<double> changes = default;
            for (int i = 0; i < flux.Length; i++)
            {
                Vector<double> next = rightSide[i] - Lanes.Combine(values, system.Row(i));
                changes += Vector.Abs(next - flux[i]);
                flux[i] = next;
            }

            double change = Vector.Sum(changes);
            if (change <= goal || (sweep > 0 && Margin * change * change <= goal * before))
            {
                return true;
            }

            before = change;
        }

        return false;
    }
}
