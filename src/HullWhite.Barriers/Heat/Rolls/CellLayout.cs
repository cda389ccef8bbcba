namespace HullWhite.Barriers.Heat;

/// <summary>Divides intervals of x into cells, which are narrow only where an edge has diffused.</summary>
internal sealed class CellLayout(double mostWidth)
{
    private readonly List<(Interval Zone, double Width)> _zones = [];

    /// <summary>No cell is wider than a width within the spread of a place. With no spread, none crosses it.</summary>
    public void AddEdge(double place, double spread, double width) =>
        _zones.Add((new Interval(place, place).Widened(spread), width));

    public List<Interval> Divide(Interval range)
    {
        List<Interval> cells = [];
        for (double from = range.Lower; from < range.Upper; from = cells[^1].Upper)
        {
            double to = Math.Min(range.Upper, mostWidth * (Math.Floor(from / mostWidth) + 1));
            foreach ((Interval zone, double width) in _zones)
            {
                to = zone.Upper > from ? double.MinNative(to, double.MaxNative(from + width, zone.Lower)) : to;
            }

            cells.Add(new Interval(from, Math.Max(to, Math.BitIncrement(from))));
        }

        return cells;
    }
}
