namespace HullWhite.Barriers.Heat;

/// <summary>
/// Where a field on cells still feels its cuts. Elsewhere a faint step needs no integral, whose narrow kernel would
/// magnify the rounding of the places: a wide cell's own series diffuses exactly.
/// </summary>
internal sealed class RoughZones(double reach)
{
    // Derived: diffusion multiplies a series' last term by about 5e4·variance/width², which must stay below 1.
    private const double LeastSquareWidth = 1e5;

    // Derived: while a cut ages by one part in this many, its farthest trace grows by less than a third.
    private const double SettledAges = 100;

    private readonly List<Zone> _zones = [];

    public void Add(double place, double variance) => _zones.Add(new Zone(new(place, place), variance, variance));

    /// <summary>The parts of some cells that can take a step to a variance by themselves, having taken it.</summary>
    public List<SeriesCell> StepCalmParts(List<SeriesCell> cells, Interval wanted, double from, double to)
    {
        double settledAge = SettledAges * cells.Max(cell => Math.Abs(to - cell.SampledAt));
        List<Interval> rough = SpreadTo(to, new Interval(cells[0].From, cells[^1].To), settledAge);
        List<SeriesCell> calm = [];
        int next = 0;
        foreach (SeriesCell cell in cells)
        {
            double start = Math.Max(cell.From, wanted.Lower), end = Math.Min(cell.To, wanted.Upper);
            while (start < end)
            {
                while (next < rough.Count && rough[next].Upper <= start)
                {
                    next++;
                }

                double stop = next < rough.Count ? Math.Min(end, rough[next].Lower) : end;
                if (stop - start > Math.Sqrt(LeastSquareWidth * Math.Abs(to - cell.SampledAt)))
                {
                    calm.Add(cell.Part(start, stop));
                    calm[^1].Diffuse(Math.Abs(to - from));
                }

                start = stop < end ? rough[next].Upper : end;
            }
        }

        return calm;
    }

    /// <summary>
    /// Forgets the zones that miss the field, and joins those of a kind that meet. Returns the extents of those that
    /// have not settled, in order.
    /// </summary>
    private List<Interval> SpreadTo(double variance, Interval field, double settledAge)
    {
        double AgeOf(double cut) => Math.Abs(variance - cut);
        bool IsSettled(Zone zone) => AgeOf(zone.Latest) > settledAge;
        Interval Extent(Zone zone)
        {
            double spread = reach * Math.Sqrt(AgeOf(zone.Earliest));
            return new Interval(zone.Places.Lower - spread, zone.Places.Upper + spread);
        }

        Zone[] zones =
        [
            .. _zones.Where(zone => !Extent(zone).Within(field).IsEmpty)
                .OrderBy(IsSettled).ThenBy(zone => zone.Places.Lower),
        ];
        _zones.Clear();
        foreach (Zone next in zones)
        {
            Zone zone = next;
            while (_zones is [.., var last] && IsSettled(last) == IsSettled(zone)
                && Extent(last).Upper >= Extent(zone).Lower)
            {
                zone = new Zone(
                    last.Places.Hull(zone.Places.Lower, zone.Places.Upper),
                    AgeOf(last.Earliest) > AgeOf(zone.Earliest) ? last.Earliest : zone.Earliest,
                    AgeOf(last.Latest) < AgeOf(zone.Latest) ? last.Latest : zone.Latest);
                _zones.RemoveAt(_zones.Count - 1);
            }

            _zones.Add(zone);
        }

        return [.. _zones.Where(zone => !IsSettled(zone)).Select(Extent)];
    }

    /// <summary>The places of some cuts, and the variances at which the roll made the first and the last.</summary>
    private readonly record struct Zone(Interval Places, double Earliest, double Latest);
}
