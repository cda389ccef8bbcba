namespace HullWhite.Barriers.Heat;

/// <summary>Neighbouring cells in the order of their middles, with bounds on their places and ages.</summary>
internal sealed class CellShelf
{
    private static readonly Comparer<SeriesCell> Order = Comparer<SeriesCell>.Create(
        (a, b) => (a.From + a.To, a.From, a.To, a.Variance).CompareTo((b.From + b.To, b.From, b.To, b.Variance)));

    private readonly List<SeriesCell> _cells = [];

    // A mixing of all its cells waits until one is wanted, or each date would take all that the earlier ones left.
    private RowMixing? _due;

    public int Count => _cells.Count;

    public Interval Places { get; private set; } = Interval.Empty;

    public Interval Variances { get; private set; } = Interval.Empty;

    public bool StartsAfter(in SeriesCell cell) => Order.Compare(_cells[0], cell) > 0;

    public bool Holds(in SeriesCell cell) => _cells.BinarySearch(cell, Order) >= 0;

    /// <summary>Its cells, with no mixing due.</summary>
    public List<SeriesCell> Open()
    {
        for (int i = 0; _due is not null && i < Count; i++)
        {
            _due.ApplyTo(_cells[i].Coefficients);
        }

        _due = null;
        return _cells;
    }

    /// <summary>Returns false if the cell was added to its twin.</summary>
    public bool Add(in SeriesCell cell)
    {
        int index = Open().BinarySearch(cell, Order);
        if (index >= 0)
        {
            GridKernels.AddScaled(_cells[index].Coefficients, 1, cell.Coefficients);
            return false;
        }

        _cells.Insert(~index, cell);
        Note(cell);
        return true;
    }

    /// <summary>Moves the cells that meet an interval to a list, and returns the number left.</summary>
    public int Take(Interval range, List<SeriesCell> taken)
    {
        taken.AddRange(Open().FindAll(cell => range.Meets(cell.Range)));
        _cells.RemoveAll(cell => range.Meets(cell.Range));
        NoteAll();
        return Count;
    }

    public CellShelf TakeUpperHalf()
    {
        var upper = new CellShelf();
        upper._cells.AddRange(Open().Skip(Count / 2));
        _cells.RemoveRange(Count / 2, upper.Count);
        upper.NoteAll();
        NoteAll();
        return upper;
    }

    public void Mix(Interval range, RowMixing mixing)
    {
        if (Places.Within(range) == Places)
        {
            _due = mixing.After(_due);
        }
        else if (range.Meets(Places))
        {
            Open().FindAll(cell => range.Meets(cell.Range)).ForEach(cell => mixing.ApplyTo(cell.Coefficients));
        }
    }

    private void Note(SeriesCell cell)
    {
        Places = Places.Hull(cell.From, cell.To);
        Variances = Variances.Hull(cell.Variance, cell.Variance);
    }

    private void NoteAll()
    {
        Places = Variances = Interval.Empty;
        _cells.ForEach(Note);
    }
}
