namespace HullWhite.Barriers.Heat;

/// <summary>
/// Cells of any ages, found by the places that they reach by now. They lie on shelves, so that a search passes over
/// most of them at a glance.
/// </summary>
/// <param name="spreadOf">How far a cell of some variance has diffused. It grows with the cell's age.</param>
internal sealed class CellStore(Func<double, double> spreadOf)
{
    // Fitted: about the root of the number of cells that thousands of dates leave.
    private const int CellsPerShelf = 128;

    private readonly List<Shelf> _shelves = [];
    private readonly Dictionary<(double From, double To, double Variance), double[]> _series = [];

    /// <summary>The last to be added come first.</summary>
    public IEnumerable<SeriesCell> Newest =>
        Enumerable.Reverse(_shelves).SelectMany(shelf => Enumerable.Reverse(shelf.Cells));

    public Interval ReachOf(in SeriesCell cell) => cell.Range.Widened(spreadOf(cell.Variance));

    /// <summary>A cell on the same interval and at the same variance as another is added to that one.</summary>
    public void Add(SeriesCell cell)
    {
        if (_series.TryGetValue((cell.From, cell.To, cell.Variance), out double[]? twin))
        {
            GridKernels.AddScaled(twin, 1, cell.Coefficients);
            return;
        }

        _series[(cell.From, cell.To, cell.Variance)] = cell.Coefficients;
        if (_shelves is not [.., { Cells.Count: < CellsPerShelf }])
        {
            _shelves.Add(new Shelf());
        }

        _shelves[^1].Cells.Add(cell);
        _shelves[^1].Note(cell);
    }

    /// <summary>The cells whose reach passes a test, which any wider interval must pass too.</summary>
    public List<SeriesCell> Find(Func<Interval, bool> test) => Collect(test, removes: false);

    /// <summary>Removes and returns the cells that themselves meet an interval.</summary>
    public List<SeriesCell> Take(Interval range) => Collect(range.Meets, removes: true);

    private List<SeriesCell> Collect(Func<Interval, bool> test, bool removes)
    {
        List<SeriesCell> found = [];
        bool isAnyEmptied = false;
        foreach (Shelf shelf in _shelves)
        {
            double spread = Math.Max(spreadOf(shelf.Variances.Lower), spreadOf(shelf.Variances.Upper));
            if (!test(shelf.Places.Widened(removes ? 0 : spread)))
            {
                continue;
            }

            int kept = 0;
            for (int i = 0; i < shelf.Cells.Count; i++)
            {
                SeriesCell cell = shelf.Cells[i];
                bool passes = test(removes ? cell.Range : ReachOf(cell));
                if (passes)
                {
                    found.Add(cell);
                }

                if (passes && removes)
                {
                    _series.Remove((cell.From, cell.To, cell.Variance));
                }
                else
                {
                    shelf.Cells[kept++] = cell;
                }
            }

            shelf.Keep(kept);
            isAnyEmptied |= kept == 0;
        }

        if (isAnyEmptied)
        {
            _shelves.RemoveAll(shelf => shelf.Cells.Count == 0);
        }

        return found;
    }

    private sealed class Shelf
    {
        public List<SeriesCell> Cells { get; } = [];

        public Interval Places { get; private set; } = Interval.Empty;

        public Interval Variances { get; private set; } = Interval.Empty;

        public void Note(SeriesCell cell)
        {
            Places = Places.Hull(cell.From, cell.To);
            Variances = Variances.Hull(cell.Variance, cell.Variance);
        }

        public void Keep(int count)
        {
            if (count < Cells.Count)
            {
                Cells.RemoveRange(count, Cells.Count - count);
                Places = Variances = Interval.Empty;
                Cells.ForEach(Note);
            }
        }
    }
}
