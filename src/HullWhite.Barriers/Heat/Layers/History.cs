using System.Numerics;
using System.Runtime.InteropServices;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Everything absorbed so far. A recent layer is integrated afresh for each set of targets, a distant one is its own
/// nodes, and an old one is part of an expansion. Those grow with their age, which leaves about log n of them.
/// </summary>
internal sealed class History(int channels, Plan plan)
{
    // Fitted: an expansion repays its making if it stands for this many points; and the distant points at which they
    // are first sought.
    private const int PointsPerExpansion = 16;
    private const int PointsBeforeSeeking = 96;

    // Fitted: they are sought again when the points have grown by one part in this many.
    private const int GrowthParts = 4;

    // Fitted: room for an ordinary contract's layers.
    private const int FirstCapacity = 16;

    // In order: the layers in expansions, the distant ones, and the recent ones.
    private readonly List<Layer> _layers = new(FirstCapacity);
    private readonly Sources _gathered = new(channels, plan.Arena);
    private List<Expansion>? _expansions;
    private int _firstDistant;
    private int _firstRecent;
    private int _distantPoints;
    private int _nextSeek = plan.Settings.Solver == VolterraSolver.Elimination ? int.MaxValue : PointsBeforeSeeking;
    private double _clock;

    /// <summary>How many points stood for the layers at the last targets.</summary>
    public int GatheredPoints => _gathered.Count;

    public ReadOnlySpan<Layer> Layers => CollectionsMarshal.AsSpan(_layers);

    /// <summary>The expansions at the last targets.</summary>
    public ReadOnlySpan<Expansion> Expansions => CollectionsMarshal.AsSpan(_expansions);

    public void Add(Layer layer) => _layers.Add(layer);

    /// <summary>
    /// Points that stand for the layers in no expansion, with their ages at the targets' clock, which never falls.
    /// The next call reuses the list.
    /// </summary>
    public Sources GatherUnexpanded(in Targets targets)
    {
        AdvanceTo(targets.Clock);
        foreach (Layer layer in Layers[_firstRecent..])
        {
            layer.Append(targets, _gathered);
        }

        return _gathered;
    }

    /// <summary>The same for all the layers.</summary>
    public Sources GatherAll(in Targets targets)
    {
        GatherUnexpanded(targets);
        foreach (Layer layer in Layers[.._firstDistant])
        {
            layer.AppendPoints(targets.Clock, _gathered);
        }

        return _gathered;
    }

    /// <summary>Leaves just the points of the distant layers in the list, at a new clock.</summary>
    private void AdvanceTo(double clock)
    {
        _gathered.Truncate(_distantPoints);
        foreach (ref Vector<double> age in _gathered.Ages)
        {
            age += Vector.Create(clock - _clock);
        }

        _clock = clock;
        Span<Layer> layers = CollectionsMarshal.AsSpan(_layers);
        for (int i = _firstRecent; i < layers.Length; i++)
        {
            if (clock > layers[i].DistantFrom)
            {
                layers[i].AppendPoints(clock, _gathered);
                MoveBack(i, _firstRecent++);
            }
        }

        if (_gathered.Count >= _nextSeek)
        {
            Expand(Side.Lower);
            Expand(Side.Upper);
            Refill(Layers[_firstDistant.._firstRecent], clock);
            _nextSeek = _gathered.Count + Math.Max(PointsPerExpansion, _gathered.Count / GrowthParts);
        }

        _distantPoints = _gathered.Count;
    }

    /// <summary>Moves a layer to an earlier index, and keeps the others in order.</summary>
    private void MoveBack(int from, int to)
    {
        if (from > to)
        {
            Span<Layer> layers = CollectionsMarshal.AsSpan(_layers)[to..(from + 1)];
            Layer moved = layers[^1];
            layers[..^1].CopyTo(layers[1..]);
            layers[0] = moved;
        }
    }

    private void Refill(ReadOnlySpan<Layer> layers, double clock)
    {
        _gathered.Truncate(0);
        foreach (Layer layer in layers)
        {
            layer.AppendPoints(clock, _gathered);
        }
    }

    /// <summary>Expands each run of one side's distant layers whose box is far, and which has enough points.</summary>
    private void Expand(Side side)
    {
        for (int first = _firstDistant; first < _firstRecent; first++)
        {
            if (Layers[first].Side != side)
            {
                continue;
            }

            Box box = Layers[first].Box;
            int end = first, points = 0;
            for (; end < _firstRecent; end++)
            {
                if (Layers[end].Side == side)
                {
                    Box joined = box.Join(Layers[end].Box);
                    if (!(joined.FarFrom < _clock))
                    {
                        break;
                    }

                    box = joined;
                    points += Layers[end].Count;
                }
            }

            if (points >= PointsPerExpansion)
            {
                int start = _firstDistant;
                for (int i = first; i < end; i++)
                {
                    MoveBack(i, Layers[i].Side == side ? _firstDistant++ : i);
                }

                var expansion = new Expansion(side, box, _clock, channels, plan);
                Refill(Layers[start.._firstDistant], box.Clock);
                expansion.Add(_gathered);
                Insert(expansion);
                first = end - 1;
            }
        }
    }

    /// <summary>Adds an expansion, and joins neighbours on its side wherever their joint box is far.</summary>
    private void Insert(Expansion expansion)
    {
        (_expansions ??= []).Add(expansion);
        for (int i = 0, last = -1; i < _expansions.Count; i++)
        {
            if (_expansions[i].Side != expansion.Side)
            {
                continue;
            }

            if (last >= 0 && _expansions[last].Box.Join(_expansions[i].Box) is var box && box.FarFrom < _clock)
            {
                var joined = new Expansion(expansion.Side, box, _clock, channels, plan);
                joined.Add(_expansions[last]);
                joined.Add(_expansions[i]);
                _expansions[last] = joined;
                _expansions.RemoveAt(i--);
            }
            else
            {
                last = i;
            }
        }
    }
}
