using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The old layers of one wall, and their fast Gauss summation. Seen from far enough ahead the kernel is smooth in both clock and place,
/// so a box of many sources acts like a small Chebyshev grid of them. Boxes grow with their age, which leaves about log n of them.
/// </summary>
internal sealed class DistantSources(int channels, double accuracy, Arena arena)
{
    private const int PointsBetweenMerges = 48;
    private const int MostNodes = 32;
    private const double WidestBox = 3;
    private readonly List<Box> _boxes = [];
    private readonly PointSources _points = new(channels, arena);
    private int _countAtLastMerge;

    public void Add(Layer layer)
    {
        int first = _points.Count;
        layer.AppendPlain(0, _points);
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double place in _points.Places[first.._points.Count])
        {
            (low, high) = (double.MinNative(low, place), double.MaxNative(high, place));
        }

        _boxes.Add(new Box(_points.Count - first, layer.StartClock, layer.EndClock, low, high));
    }

    /// <summary>Appends the boxes that the targets may feel. A fast wall leaves a trail of boxes that are too far apart to merge, and to matter.</summary>
    public void Append(in Targets targets, PointSources sources)
    {
        (int first, int next) = (0, 0);
        foreach (Box box in _boxes)
        {
            next += box.Count;
            if (!targets.MayFeel(box.Low, box.High, targets.Clock - box.Early))
            {
                sources.Append(_points, first, next - box.Count - first, targets.Clock);
                first = next;
            }
        }

        sources.Append(_points, first, next - first, targets.Clock);
    }

    /// <summary>Merges runs of boxes wherever that saves enough points, for targets from <paramref name="clock"/> on.</summary>
    public void Merge(double clock)
    {
        if (_points.Count < _countAtLastMerge + PointsBetweenMerges)
        {
            return;
        }

        for (int i = 0, first = 0; i < _boxes.Count; first += _boxes[i++].Count)
        {
            Box run = _boxes[i];
            int end = i + 1;
            while (end < _boxes.Count && run.Join(_boxes[end]) is var joined && joined.IsFarFrom(clock))
            {
                (run, end) = (joined, end + 1);
            }

            if (end > i + 1 && Grid(run, clock) is var (times, places) && run.Count >= 1.4 * times * places)
            {
                Replace(first, run, times, places);
                _boxes.RemoveRange(i + 1, end - i - 1);
                _boxes[i] = run with { Count = times * places };
            }
        }

        _countAtLastMerge = _points.Count;
    }

    /// <summary>The Lagrange basis of the nodes at one point, by the barycentric formula.</summary>
    private static void Basis(ReadOnlySpan<double> nodes, ReadOnlySpan<double> weights, double at, Span<double> basis)
    {
        Span<Vector<double>> lanes = Lanes.Of(basis);
        Vector<double> sum = default;
        for (int i = 0; i < lanes.Length; i++)
        {
            // The tiny shift matters only on a node, where it stands for the limit.
            sum += lanes[i] = Lanes.Of(weights)[i] / (Vector.Create(at) - Lanes.Of(nodes)[i] + Vector.Create(1e-100));
        }

        double inverse = 1 / Vector.Sum(sum);
        foreach (ref Vector<double> lane in lanes)
        {
            lane *= inverse;
        }
    }

    private static void ChebyshevNodes(int count, Span<double> nodes, Span<double> weights)
    {
        for (int i = 0; i < count; i++)
        {
            (double sin, double cos) = Math.SinCos(Math.PI * (i + 0.5) / count);
            (nodes[i], weights[i]) = (0.5 - 0.5 * cos, i % 2 == 0 ? sin : -sin);
        }
    }

    /// <summary>The nodes needed in clock, from the distance to the kernel's singularity, and in place, from the Hermite series of a Gaussian.</summary>
    private (int Times, int Places) Grid(Box box, double clock)
    {
        double age = clock - box.Late, singularity = 1 + 2 * age / (box.Late - box.Early), step = 0.25 * (box.High - box.Low) / Math.Sqrt(age);
        int times = (int)Math.Ceiling(-Math.Log(accuracy) / Math.Acosh(singularity)), places = 1;
        for (double error = step; error > accuracy && places < MostNodes; error *= step / Math.Sqrt(places))
        {
            places++;
        }

        return (Math.Clamp(times, 1, MostNodes), places);
    }

    /// <summary>Spreads each source of the box over the grid by Lagrange interpolation, and puts the grid in their place.</summary>
    private void Replace(int first, Box box, int times, int places)
    {
        int stride = Lanes.Padded(times), count = _points.Count, grid = _points.Extend(times * places);
        Span<double> scratch = stackalloc double[6 * MostNodes], sums = stackalloc double[stride * places];
        Span<double> timeNodes = scratch[..MostNodes], timeWeights = scratch.Slice(MostNodes, MostNodes), timeBasis = scratch.Slice(2 * MostNodes, stride);
        Span<double> placeNodes = scratch.Slice(3 * MostNodes, MostNodes), placeWeights = scratch.Slice(4 * MostNodes, MostNodes);
        Span<double> placeBasis = scratch.Slice(5 * MostNodes, Lanes.Padded(places)), clocks = _points.Clocks, where = _points.Places;
        ChebyshevNodes(times, timeNodes, timeWeights);
        ChebyshevNodes(places, placeNodes, placeWeights);
        for (int channel = 0; channel < channels; channel++)
        {
            Span<double> weights = _points.Weights(channel);
            sums.Clear();
            for (int i = first; i < first + box.Count; i++)
            {
                Basis(timeNodes, timeWeights, times == 1 ? 0 : (clocks[i] - box.Early) / (box.Late - box.Early), timeBasis);
                Basis(placeNodes, placeWeights, places == 1 ? 0 : (where[i] - box.Low) / (box.High - box.Low), placeBasis);
                for (int b = 0; b < places; b++)
                {
                    Lanes.AddScaled(Lanes.Of(sums.Slice(b * stride, stride)), weights[i] * placeBasis[b], Lanes.Of(timeBasis));
                }
            }

            for (int k = 0; k < times * places; k++)
            {
                (int b, int a) = Math.DivRem(k, times);
                clocks[grid + k] = box.Early + (box.Late - box.Early) * timeNodes[a];
                where[grid + k] = box.Low + (box.High - box.Low) * placeNodes[b];
                weights[grid + k] = sums[b * stride + a];
            }
        }

        _points.Truncate(first);
        _points.Append(_points, grid, times * places, 0);
        _points.Append(_points, first + box.Count, count - first - box.Count, 0);
    }

    private readonly record struct Box(int Count, double Early, double Late, double Low, double High)
    {
        public Box Join(Box other) =>
            new(Count + other.Count, double.MinNative(Early, other.Early), double.MaxNative(Late, other.Late), double.MinNative(Low, other.Low), double.MaxNative(High, other.High));

        public bool IsFarFrom(double clock) => Late - Early <= 1.5 * (clock - Late) && High - Low <= WidestBox * Math.Sqrt(clock - Late);
    }
}
