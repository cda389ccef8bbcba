using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Volterra;

/// <summary>Gauss-Jordan elimination of one panel. A general library call costs more than such a small solve.</summary>
internal static class Elimination
{
    /// <summary>
    /// Solves for each right side in turn. <paramref name="scratch"/> holds the matrix and all of them.
    /// </summary>
    public static void Solve(
        in PanelSystem system,
        ReadOnlySpan<Vector<double>> rightSides,
        Span<Vector<double>> scratch,
        Span<double> fluxes)
    {
        int unknowns = system.Unknowns, height = system.Height;
        Span<double> entries = Lanes.Flat(scratch[..(unknowns * height + rightSides.Length)]);
        Span<double> inversePivots = stackalloc double[unknowns];
        Span<int> rows = stackalloc int[unknowns];
        rightSides.CopyTo(scratch[(unknowns * height)..]);
        for (int k = 0; k < unknowns; k++)
        {
            for (int i = 0; i < height; i++)
            {
                scratch[k * height + i] = system.Row(i)[k];
            }

            entries[k * unknowns + k] += 1;
            rows[k] = k;
        }

        for (int k = 0; k < unknowns; k++)
        {
            Span<double> column = entries.Slice(k * unknowns, unknowns);
            int pivot = TakePivot(column, rows[k..]);
            inversePivots[k] = 1 / column[pivot];
            column[pivot] = 0;
            for (int later = (k + 1) * unknowns; later < entries.Length; later += unknowns)
            {
                double factor = -inversePivots[k] * entries[later + pivot];
                Lanes.AddScaled(Lanes.Of(entries.Slice(later, unknowns)), factor, Lanes.Of(column));
            }
        }

        for (int first = 0; first < rightSides.Length * Lanes.Width; first += unknowns)
        {
            for (int k = 0; k < unknowns; k++)
            {
                fluxes[first + k] = entries[unknowns * unknowns + first + rows[k]] * inversePivots[k];
            }
        }
    }

    /// <summary>Moves the free row with the largest entry to the front of the list, and returns it.</summary>
    private static int TakePivot(ReadOnlySpan<double> column, Span<int> freeRows)
    {
        int best = 0;
        for (int i = 1; i < freeRows.Length; i++)
        {
            best = Math.Abs(column[freeRows[i]]) > Math.Abs(column[freeRows[best]]) ? i : best;
        }

        (freeRows[0], freeRows[best]) = (freeRows[best], freeRows[0]);
        return freeRows[0];
    }
}
