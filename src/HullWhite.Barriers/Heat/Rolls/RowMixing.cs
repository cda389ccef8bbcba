namespace HullWhite.Barriers.Heat;

/// <summary>Makes each row of a field a sum of shares of its rows. It starts with no share of any.</summary>
internal sealed class RowMixing(int rows)
{
    // The shares that make one row lie together, so a later mixing acts on them as it does on a cell's series.
    private readonly double[] _shares = new double[rows * rows];

    public bool LeavesNothing => Array.TrueForAll(_shares, share => share == 0);

    public bool ChangesNothing =>
        Enumerable.Range(0, _shares.Length).All(i => _shares[i] == (i / rows == i % rows ? 1 : 0));

    public void Add(int from, int to, double share) => _shares[to * rows + from] += share;

    /// <summary>Does this after an earlier mixing, which is used up, and returns the two as one.</summary>
    public RowMixing After(RowMixing? earlier)
    {
        if (earlier is null)
        {
            earlier = new RowMixing(rows);
            _shares.CopyTo(earlier._shares, 0);
        }
        else
        {
            ApplyTo(earlier._shares);
        }

        return earlier;
    }

    /// <summary>The rows have equal lengths, and lie one after another.</summary>
    public void ApplyTo(Span<double> numbers)
    {
        int length = numbers.Length / rows;
        Span<double> old = stackalloc double[numbers.Length];
        numbers.CopyTo(old);
        numbers.Clear();
        for (int to = 0; to < rows; to++)
        {
            for (int from = 0; from < rows; from++)
            {
                GridKernels.AddScaled(
                    numbers.Slice(to * length, length), _shares[to * rows + from], old.Slice(from * length, length));
            }
        }
    }
}
