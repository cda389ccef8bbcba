namespace HullWhite.Barriers.Heat;

/// <summary>
/// Cells of any ages, found by the places that they reach by now. They lie on shelves in the order of their middles, so
/// that few shelves reach a cut, and a search passes over the others at a glance.
/// </summary>
/// <param name="spreadOf">How far a cell of some variance has diffused. It grows with the cell's age.</param>
internal sealed class CellStore(Func<double, double> spreadOf)
{
    // Fitted: a shelf has room for at least this many cells.
    private const int LeastRoom = 64;

    private readonly List<CellShelf> _shelves = [];

    // The cells in the order in which they came, without their series. Some have been taken since.
    private readonly List<SeriesCell> _added = [];
    private int _count;

    public IEnumerable<SeriesCell> All => _shelves.SelectMany(shelf => shelf.Open());

    public Interval ReachOf(in SeriesCell cell) => cell.Range.Widened(spreadOf(cell.Variance));

    /// <summary>A cell on the same interval and at the same variance as another is added to that one.</summary>
    public void Add(SeriesCell cell)
    {
        if (_shelves.Count == 0)
        {
            _shelves.Add(new CellShelf());
        }

        int index = ShelfFor(cell);
        if (!_shelves[index].Add(cell))
        {
            return;
        }

        _added.Add(cell with { Coefficients = [] });

        // A search passes every shelf and opens a few, so both should cost about the root of the cells.
        if (_shelves[index].Count > Math.Max(LeastRoom, Math.Sqrt(++_count)))
        {
            _shelves.Insert(index + 1, _shelves[index].TakeUpperHalf());
        }
    }

    /// <summary>The last cells to be added that are still here, without their series.</summary>
    public List<SeriesCell> Newest(int count)
    {
        List<SeriesCell> newest = [];
        while (_count > 0 && newest.Count < count && _added is [.., var cell])
        {
            _added.RemoveAt(_added.Count - 1);
            newest.AddRange(_shelves[ShelfFor(cell)].Holds(cell) ? [cell] : []);
        }

        _added.AddRange(Enumerable.Reverse(newest));
        return newest;
    }

    /// <summary>The cells whose reach passes a test, which any wider interval must pass too.</summary>
    public List<SeriesCell> Find(Func<Interval, bool> test)
    {
        List<SeriesCell> found = [];
        foreach (CellShelf shelf in _shelves)
        {
            double spread = Math.Max(spreadOf(shelf.Variances.Lower), spreadOf(shelf.Variances.Upper));
            if (test(shelf.Places.Widened(spread)))
            {
                found.AddRange(shelf.Open().FindAll(cell => test(ReachOf(cell))));
            }
        }

        return found;
    }

    /// <summary>Removes and returns the cells that themselves meet an interval.</summary>
    public List<SeriesCell> Take(Interval range)
    {
        List<SeriesCell> taken = [];
        _shelves.RemoveAll(shelf => range.Meets(shelf.Places) && shelf.Take(range, taken) == 0);
        _count -= taken.Count;
        return taken;
    }

    /// <summary>
    /// Mixes the rows of the cells on an interval, across whose ends none reaches. That commutes with diffusion, so
    /// the cells need not be fresh.
    /// </summary>
    public void Mix(Interval range, RowMixing mixing)
    {
        if (mixing.LeavesNothing)
        {
            Take(range);
        }
        else if (!mixing.ChangesNothing)
        {
            _shelves.ForEach(shelf => shelf.Mix(range, mixing));
        }
    }

    /// <summary>The last shelf that does not start after a cell, or else the first.</summary>
    private int ShelfFor(in SeriesCell cell)
    {
        (int first, int last) = (0, _shelves.Count - 1);
        while (first < last)
        {
            int middle = (first + last + 1) / 2;
            (first, last) = _shelves[middle].StartsAfter(cell) ? (first, middle - 1) : (middle, last);
        }

        return first;
    }
}
