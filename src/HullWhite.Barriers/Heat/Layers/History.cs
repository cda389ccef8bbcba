namespace HullWhite.Barriers.Heat;

/// <summary>Everything absorbed so far. Recent layers are integrated afresh for each set of targets; distant ones are kept as points.</summary>
internal sealed class History(int channels, Plan plan)
{
    private readonly List<Layer> _recent = [];
    private readonly PointSources _gathered = new(channels, plan.Arena);
    private DistantSources? _lower;
    private DistantSources? _upper;

    /// <summary>How many points the recent layers needed for the last targets.</summary>
    public int FreshPoints { get; private set; }

    public void Add(Layer layer) => _recent.Add(layer);

    /// <summary>Declares that no target will lie before <paramref name="clock"/>.</summary>
    public void AdvanceTo(double clock)
    {
        int kept = 0;
        for (int i = 0; i < _recent.Count; i++)
        {
            Layer layer = _recent[i];
            if (layer.IsDistant(clock))
            {
                ref DistantSources? distant = ref layer.Side == Side.Lower ? ref _lower : ref _upper;
                (distant ??= new DistantSources(channels, 0.05 * plan.Goal / plan.Scale, plan.Arena)).Add(layer);
            }
            else
            {
                _recent[kept++] = layer;
            }
        }

        _recent.RemoveRange(kept, _recent.Count - kept);
        if (plan.Settings.Solver != VolterraSolver.Elimination)
        {
            _lower?.Merge(clock);
            _upper?.Merge(clock);
        }
    }

    /// <summary>
    /// Points that stand for all the layers, with clocks measured from the targets'. The list is reused by the next call.
    /// A forward march may leave out what its last panel holds after the time <paramref name="until"/>.
    /// </summary>
    public PointSources Gather(in Targets targets, double until = double.PositiveInfinity)
    {
        _gathered.Truncate(0);
        (double low, double high, double mostOffset) = targets.Bounds();
        foreach (Layer layer in _recent)
        {
            if (layer.IsFelt(low, high, targets.Clock - layer.StartClock + mostOffset))
            {
                (layer is WallLayer wall ? wall.Until(until) : layer).Append(targets, _gathered);
            }
        }

        FreshPoints = _gathered.Count;
        foreach (DistantSources? distant in (ReadOnlySpan<DistantSources?>)[_lower, _upper])
        {
            if (distant is not null)
            {
                _gathered.Append(distant.Points, 0, distant.Points.Count, targets.Clock);
            }
        }

        return _gathered;
    }
}
