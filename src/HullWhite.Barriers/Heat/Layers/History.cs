using System.Runtime.InteropServices;

namespace HullWhite.Barriers.Heat;

/// <summary>Everything absorbed so far. Recent layers are integrated afresh for each set of targets; distant ones are kept as points.</summary>
internal sealed class History(int channels, Plan plan)
{
    private readonly List<Layer> _recent = new(1);
    private readonly PointSources _gathered = new(channels, plan.Arena);
    private int _older;
    private DistantSources? _lower;
    private DistantSources? _upper;

    /// <summary>How many points stood for the layers at the last targets.</summary>
    public int GatheredPoints => _gathered.Count;

    /// <summary>The layers added since the last advance.</summary>
    public ReadOnlySpan<Layer> Latest => CollectionsMarshal.AsSpan(_recent)[_older..];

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

        _recent.RemoveRange(_older = kept, _recent.Count - kept);
        if (plan.Settings.Solver != VolterraSolver.Elimination)
        {
            _lower?.Merge(clock);
            _upper?.Merge(clock);
        }
    }

    /// <summary>Points that stand for all the layers, with clocks measured from the targets'. The list is reused by the next call.</summary>
    public PointSources Gather(in Targets targets)
    {
        _gathered.Truncate(0);
        foreach (Layer layer in _recent)
        {
            if (targets.MayFeel(layer.StartPlace, layer.EndPlace, targets.Clock - layer.StartClock))
            {
                (layer is WallLayer wall ? wall.Until(targets.Until) : layer).Append(targets, _gathered);
            }
        }

        _lower?.Append(targets, _gathered);
        _upper?.Append(targets, _gathered);
        return _gathered;
    }
}
