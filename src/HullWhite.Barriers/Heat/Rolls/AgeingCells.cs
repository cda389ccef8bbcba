using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A field as a sum of cells, each of which diffuses from the variance at which it was made. So a step costs nothing,
/// and only the cells that a cut can feel are ever sampled afresh.
/// </summary>
internal sealed class AgeingCells
{
    // Derived: the kernel is below rounding beyond this many standard deviations.
    private const double KernelReach = 8.5;

    // Derived: a series holds a diffused edge to this depth over two standard deviations, and gains its number of terms
    // for each factor of e by which it is narrower. It holds a term over the second number of its exponent.
    private const double DepthOfTwoDeviations = 28;
    private const double MostExponent = 3;

    // Derived: wider cells would spoil the rule that integrates them against a kernel.
    private const double MostDeviations = 3;

    // Fitted: a cut takes all that lies within this many spreads of the oldest cell that it feels. What it leaves then
    // waits several times as long again, so each doubling of the distance costs half as much in all.
    private const double TakenSpreads = 2;

    // Fitted: merging cells that overlap costs the square of their number.
    private const int MostMerged = 128;

    // Fitted: the share of a series' tail that survives a later cut inside its cell.
    private const double TailEffect = 0.1;

    // Fitted: a cell is resolved by at least this many places; and each of its ends, once it has diffused, by this many
    // on each side, between a half and one standard deviation apart.
    private const int PlacesPerCell = 4;
    private const int StepsPerEnd = 6;

    private readonly RollPlan _roll;
    private readonly double _deviations;

    public AgeingCells(RollPlan roll)
    {
        _roll = roll;
        double depth = roll.Depth + 0.5 * Math.Log(roll.Timetable.Dates.Length);
        _deviations = Math.Min(MostDeviations, 2 * Math.Exp((DepthOfTwoDeviations - depth) / SeriesCell.Terms));
        Store = new CellStore(variance => SpreadOf(Math.Abs(Variance - variance), variance));
    }

    public CellStore Store { get; }

    /// <summary>The variance now.</summary>
    public double Variance { get; set; }

    /// <summary>Whether the field is a density, and not a value.</summary>
    public bool IsDensity { get; set; }

    /// <summary>The error of the series so far, as a share of the payoffs.</summary>
    public double Error { get; private set; }

    public double AgeOf(in SeriesCell cell) => Math.Abs(Variance - cell.Variance);

    /// <summary>A layout for a function that is as smooth as the terms, but for some edges of one age.</summary>
    public CellLayout Layout(double age = 0, params ReadOnlySpan<double> edges)
    {
        double deviations = Math.Min(_deviations, MostExponent / _roll.Timetable.Steepness);
        var layout = new CellLayout(Rough.PowerOfTwoBelow(deviations * Math.Sqrt(Variance)));
        AddEdges(layout, age, Variance, edges);
        return layout;
    }

    /// <summary>
    /// Cuts that coincide, with no variance between them, must count once in the derivatives. So each is taken to lie
    /// just above the one before.
    /// </summary>
    public FieldPoint At(int row, double x)
    {
        x = IsDensity ? Math.BitIncrement(x) : x;
        (double value, double slope) = (0, 0);
        foreach (SeriesCell cell in Store.Find(new Interval(Math.BitDecrement(x), x).Meets))
        {
            FieldPoint part = cell.DiffusedAt(row, x, AgeOf(cell), SpreadOf(AgeOf(cell), cell.Variance));
            (value, slope) = (value + part.Value, slope + part.Slope);
        }

        return new FieldPoint(value, slope);
    }

    /// <summary>Increasing places that resolve the terms, and some cells with their ends.</summary>
    public double[] PlacesIn(Interval range, IEnumerable<SeriesCell> cells)
    {
        List<double> places = [Math.BitIncrement(range.Lower), range.Upper];
        foreach (Interval part in Layout().Divide(range))
        {
            places.AddRange(SeriesCell.Nodes.Nodes.Select(node => double.Lerp(part.Lower, part.Upper, node)));
        }

        foreach (SeriesCell cell in cells)
        {
            // Places are taken from lattices, so that neighbours share them.
            double step = Rough.PowerOfTwoBelow(Math.Sqrt(AgeOf(cell)));
            AddLattice(cell.Range, Math.Max(step, Rough.PowerOfTwoBelow(cell.Width / PlacesPerCell)));
            foreach (double end in (ReadOnlySpan<double>)[cell.From, cell.To])
            {
                places.AddRange(step > 0 ? [] : [end, Math.BitIncrement(end)]);
                AddLattice(new Interval(end, end).Widened(StepsPerEnd * step), step);
            }
        }

        places.RemoveAll(place => !(place > range.Lower && place <= range.Upper));
        return Search.SortedDistinct(places);

        void AddLattice(Interval interval, double step)
        {
            for (int i = 0; step > 0 && i * step < interval.Upper - interval.Lower; i++)
            {
                places.Add(step * (Math.Ceiling(interval.Lower / step) + i));
            }
        }
    }

    /// <summary>The first row at increasing places, in whole vectors.</summary>
    public double[] ValuesAt(double[] places)
    {
        bool HoldsAny(Interval reach) =>
            Search.CountBefore(places, reach.Lower) is var next && next < places.Length && places[next] <= reach.Upper;
        var values = new double[places.Length];
        foreach (SeriesCell cell in Store.Find(HoldsAny))
        {
            cell.AddDiffused(0, AgeOf(cell), SpreadOf(AgeOf(cell), cell.Variance), 0, places, values);
        }

        return values;
    }

    /// <summary>
    /// Makes fresh cells of all that reaches across some places, so that none does. They are wanted only on some
    /// intervals, whose ends are among those places or else far out.
    /// </summary>
    public void Renew(List<double> places, List<Interval> wanted)
    {
        List<SeriesCell> taken = [];
        places.ForEach(place => TakeAround(place, taken));
        taken.Sort(static (a, b) => a.From.CompareTo(b.From));
        for (int first = 0; first < taken.Count; first += MostMerged)
        {
            Merge(taken.GetRange(first, Math.Min(MostMerged, taken.Count - first)), wanted);
        }
    }

    /// <summary>A term's weight moves the kernel by its slope times the age.</summary>
    private double SpreadOf(double age, double variance) => age == 0
        ? 0
        : KernelReach * Math.Sqrt(age) + _roll.Timetable.Steepness * age / Math.Sqrt(Math.Max(variance, Variance));

    private void AddEdges(CellLayout layout, double age, double variance, ReadOnlySpan<double> edges)
    {
        // An edge that is sharper than the rounding of the variance is a corner.
        age = age < 0.1 * Rounding.Unit * Variance ? 0 : age;
        foreach (double edge in edges)
        {
            if (double.IsFinite(edge))
            {
                layout.AddEdge(edge, SpreadOf(age, variance), _deviations * Math.Sqrt(age));
            }
        }
    }

    /// <summary>Of a wide cell it takes half of the rest too, so that a moving cut meets each cell seldom.</summary>
    private void TakeAround(double place, List<SeriesCell> taken)
    {
        var point = new Interval(place, place);
        if (Store.Find(point.Meets) is not [_, ..] felt)
        {
            return;
        }

        double radius = TakenSpreads * felt.Max(cell => SpreadOf(AgeOf(cell), cell.Variance));
        Interval near = point.Widened(radius);
        foreach (SeriesCell cell in Store.Take(near))
        {
            double from = near.Lower - cell.From > 2 * radius ? -RoundPlaceIn(-near.Lower, -cell.From) : cell.From;
            double to = cell.To - near.Upper > 2 * radius ? RoundPlaceIn(near.Upper, cell.To) : cell.To;
            var part = new Interval(from, to);
            taken.Add(cell.Part(part));
            foreach (Interval rest in (ReadOnlySpan<Interval>)[new(cell.From, part.Lower), new(part.Upper, cell.To)])
            {
                if (!rest.IsEmpty)
                {
                    Store.Add(cell.Part(rest));
                }
            }
        }
    }

    /// <summary>Cells that overlap are divided at the same few places, so that their edges coincide.</summary>
    private static double RoundPlaceIn(double from, double to)
    {
        double unit = Rough.PowerOfTwoBelow(0.5 * (to - from));
        return Math.Clamp(unit * Math.Round(0.5 * (from + to) / unit), from, to);
    }

    private void Merge(List<SeriesCell> sources, List<Interval> wanted)
    {
        CellLayout layout = Layout();
        Interval[] reaches = [.. sources.Select(cell => Store.ReachOf(cell))];
        Interval hull = reaches.Aggregate((all, reach) => all.Hull(reach.Lower, reach.Upper));
        sources.ForEach(cell => AddEdges(layout, AgeOf(cell), cell.Variance, [cell.From, cell.To]));
        foreach (Interval range in wanted.SelectMany(interval => layout.Divide(interval.Within(hull))))
        {
            _roll.Plan.Settings.Cancellation.ThrowIfCancellationRequested();
            AddSampled(range, sources, reaches);
        }
    }

    private void AddSampled(Interval range, List<SeriesCell> sources, Interval[] reaches)
    {
        int rows = _roll.Timetable.Rows;
        Span<double> offsets = stackalloc double[SeriesCell.Terms], values = stackalloc double[rows * SeriesCell.Terms];
        offsets.Clear();
        values.Clear();
        GridKernels.AddScaled(offsets, range.Upper - range.Lower, SeriesCell.Nodes.Nodes);
        bool isFelt = false;
        for (int k = 0; k < reaches.Length; k++)
        {
            for (int row = 0; row < rows && range.Meets(reaches[k]); row++)
            {
                double age = AgeOf(sources[k]), spread = SpreadOf(age, sources[k].Variance);
                sources[k].AddDiffused(
                    row, age, spread, range.Lower, offsets, values.Slice(row * SeriesCell.Terms, SeriesCell.Terms));
                isFelt = true;
            }
        }

        if (isFelt)
        {
            var cell = new SeriesCell(range.Lower, range.Upper, Variance, new double[values.Length]);
            for (int row = 0; row < rows; row++)
            {
                SeriesCell.Nodes.Fit(values[(row * SeriesCell.Terms)..], Lanes.Of(cell.Series(row)));
                Error += TailEffect * SeriesTail.Of(cell.Series(row)).Size * cell.Width * WeightOn(range);
            }

            Store.Add(cell);
        }
    }

    /// <summary>A bound on what the field is paired with: the steepest term, or the density.</summary>
    private double WeightOn(Interval range)
    {
        double root = Math.Sqrt(Variance);
        if (IsDensity)
        {
            double z = Math.Max(-range.Lower, range.Upper) / root, slope = Math.Min(z, _roll.Timetable.Steepness);
            return Math.Exp(slope * (z - 0.5 * slope));
        }

        return Gaussian.Density(Math.Clamp(0, range.Lower, range.Upper) / root) / root / _roll.Plan.Scale;
    }
}
