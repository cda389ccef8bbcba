using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Volterra;

/// <summary>Gauss-Jordan elimination of one diagonal block, for all right-hand sides at once. A general library call costs more than such a small solve.</summary>
internal static class Elimination
{
    /// <summary>Overwrites the system, and writes the unknowns of each right-hand side in turn to <paramref name="solutions"/>.</summary>
    public static void Solve(in PanelSystem system, Span<double> solutions)
    {
        int unknowns = system.Unknowns, height = system.Height;
        Span<double> entries = system.Entries.AsSpan(0, (unknowns + system.RightSides) * height);
        Span<double> inversePivots = stackalloc double[unknowns];
        Span<int> rows = stackalloc int[unknowns];
        for (int block = 0, k = 0; block < system.Blocks; block++)
        {
            for (int i = 0; i < system.Order; i++)
            {
                rows[k++] = block * system.Stride + i;
            }
        }

        for (int k = 0; k < unknowns; k++)
        {
            Span<double> column = entries.Slice(k * height, height);
            int pivot = TakePivot(column, rows[k..]);
            double inverse = inversePivots[k] = 1 / column[pivot];
            column[pivot] = 0;
            ClearRow(entries[((k + 1) * height)..], pivot, Lanes.Of(column), -inverse);
        }

        for (int side = 0; side < system.RightSides; side++)
        {
            for (int k = 0; k < unknowns; k++)
            {
                solutions[side * unknowns + k] = entries[(unknowns + side) * height + rows[k]] * inversePivots[k];
            }
        }
    }

    /// <summary>Adds to each later column the multipliers, times the factor and that column's entry in the pivot row.</summary>
    private static void ClearRow(Span<double> columns, int pivot, ReadOnlySpan<Vector<double>> multipliers, double factor)
    {
        Span<Vector<double>> lanes = Lanes.Of(columns);
        for (int at = 0; at < lanes.Length;)
        {
            Vector<double> scale = Vector.Create(factor * columns[at * Lanes.Width + pivot]);
            foreach (Vector<double> multiplier in multipliers)
            {
                lanes[at] = Lanes.Fma(scale, multiplier, lanes[at]);
                at++;
            }
        }
    }

    /// <summary>Moves the free row with the largest entry to the front of the list, and returns it.</summary>
    private static int TakePivot(ReadOnlySpan<double> column, Span<int> freeRows)
    {
        int best = 0;
        double largest = 0;
        for (int i = 0; i < freeRows.Length; i++)
        {
            double size = Math.Abs(column[freeRows[i]]);
            if (size > largest)
            {
                (best, largest) = (i, size);
            }
        }

        (freeRows[0], freeRows[best]) = (freeRows[best], freeRows[0]);
        return freeRows[0];
    }
}
