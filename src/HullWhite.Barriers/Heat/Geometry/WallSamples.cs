using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The walls at the Chebyshev points of one stretch after another, and what those show of their shape.
/// </summary>
internal sealed class WallSamples(Walls walls, double tilt, Plan plan)
{
    /// <summary>Fitted: half as many serve most stretches, and one that needs more is better halved.</summary>
    public const int MostPoints = 16;

    // Fitted limits of shape, within which the ends of a panel tell where a wall is on it: on the ratio between the
    // variance's rates; on the drain; and on a wall's distance from its chord, in standard deviations or in its motion.
    private const double MostRateChange = 8;
    private const double MostDrain = 50;
    private const double MostBend = 1.5;
    private const double MostBendInMotion = 0.1;

    // Fitted: a series of v/distance² is resolved when its tail is this small beside it.
    private const double ResolvedTail = 0.01;

    // The rows after those of the two walls.
    private const int VarianceRow = 2;
    private const int NoiseRow = 3;
    private const int Rows = 4;

    private static readonly Interpolation Coarse = Interpolation.AtExtremes(MostPoints / 2);
    private static readonly Interpolation Fine = Interpolation.AtExtremes(MostPoints);

    private readonly Block _rows = plan.Arena.Take(Rows * MostPoints);
    private readonly double _squareReach = plan.Reach * plan.Reach;
    private WallPoint _first;
    private WallPoint _last;

    public bool IsFine { get; private set; }

    public Interpolation Grid => IsFine ? Fine : Coarse;

    public double From { get; private set; }

    public double To { get; private set; }

    public ref readonly WallPoint First => ref _first;

    public ref readonly WallPoint Last => ref _last;

    /// <summary>The variance that the stretch adds.</summary>
    public double Added => _last.Variance - _first.Variance;

    /// <summary>∫ π²/(2·width²) dv: between two walls, the norm of the density falls at least as exp(−Drain).</summary>
    public double Drain { get; private set; }

    /// <summary>When a wall has passed every path.</summary>
    public double DeadFrom { get; private set; }

    public Span<Vector<double>> Variances => Row(VarianceRow);

    public Span<Vector<double>> Noises => Row(NoiseRow);

    public Span<Vector<double>> Places(Side side) => Row((int)side);

    public void Take(double from, double to, bool isFine)
    {
        From = from;
        To = to;
        IsFine = isFine;
        Span<Vector<double>> rows = _rows.Vectors;
        ReadOnlySpan<Vector<double>> nodes = Grid.NodeLanes;
        (Vector<double> earliest, Vector<double> latest) = Interpolation.Inside(from, to);
        for (int i = 0, stride = MostPoints / Lanes.Width; i < nodes.Length; i++)
        {
            Vector<double> times = Vector.MinNative(Lanes.Fma(nodes[i], to - from, from), latest);
            WallLanes point = walls.At(Vector.MaxNative(times, earliest)).Tilted(tilt);
            rows[i] = point.Lower;
            rows[stride + i] = point.Upper;
            rows[VarianceRow * stride + i] = point.Variance;
            rows[NoiseRow * stride + i] = point.Noise;
        }

        _first = PointAt(0);
        _last = PointAt(nodes.Length * Lanes.Width - 1);
    }

    /// <summary>
    /// Makes the stretch start exactly at a point. It takes over any variance that a gate left out, which fades like a
    /// square so that the stretch ends with no kink.
    /// </summary>
    public void Join(in WallPoint start)
    {
        Span<Vector<double>> variances = Variances;
        ReadOnlySpan<Vector<double>> nodes = Grid.NodeLanes;
        double lag = _first.Variance - start.Variance;
        for (int i = 0; i < variances.Length; i++)
        {
            Vector<double> left = Vector<double>.One - nodes[i];
            variances[i] -= left * left * lag;
        }

        Vector<long> head = Vector.Equals(Vector<double>.Indices, default);
        variances[0] = Vector.ConditionalSelect(head, Vector.Create(start.Variance), variances[0]);
        Places(Side.Lower)[0] = Vector.ConditionalSelect(head, Vector.Create(start.Lower), Places(Side.Lower)[0]);
        Places(Side.Upper)[0] = Vector.ConditionalSelect(head, Vector.Create(start.Upper), Places(Side.Upper)[0]);
        _first = start;
    }

    /// <summary>
    /// A wall is out of reach if v/distance², which stays smooth as the wall runs off to infinity, is resolved and
    /// small. Where the variance starts small that ratio can peak before the second node: a wall that starts near
    /// leaves fast.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsInReach(Side side) => _last.Variance * _squareReach >= _last[side] * _last[side]
        || Lanes.Flat(Variances)[1] * _squareReach >= _first[side] * _first[side]
        || ComesInReach(side);

    /// <summary>
    /// Whether the variance is even enough, and the walls far enough apart, for one segment. Finds the drain.
    /// </summary>
    public bool IsEven()
    {
        ReadOnlySpan<double> variances = Lanes.Flat(Variances), inverseSteps = Grid.InverseSteps;
        double slowest = double.PositiveInfinity, fastest = 0;
        for (int j = 0; j < inverseSteps.Length; j++)
        {
            double rate = (variances[j + 1] - variances[j]) * inverseSteps[j];
            slowest = double.MinNative(slowest, rate);
            fastest = double.MaxNative(fastest, rate);
        }

        Drain = double.IsFinite(_first.Upper - _first.Lower) ? FindDrain() : 0;
        DeadFrom = double.PositiveInfinity;
        return Drain <= MostDrain && fastest <= MostRateChange * slowest;
    }

    /// <summary>Whether a wall moves so far that its bend is judged by its motion.</summary>
    public bool IsFast(Side side) =>
        MostBendInMotion * Math.Abs(_last[side] - _first[side]) > MostBend * Math.Sqrt(Added);

    /// <summary>
    /// Whether a wall is near enough, and straight enough, for one segment. Finds when it has passed every path.
    /// </summary>
    public bool IsNearItsChord(Side side)
    {
        ReadOnlySpan<Vector<double>> places = Places(side), variances = Variances[..places.Length];
        ReadOnlySpan<Vector<double>> noises = Noises[..places.Length];
        double motion = _last[side] - _first[side], added = Added;
        double mostBend = double.MaxNative(MostBend * Math.Sqrt(added), MostBendInMotion * Math.Abs(motion));
        Vector<double> farthest = Vector.Create(Plan.Farthest * Plan.Farthest * _last.Variance);
        for (int i = 0; i < places.Length; i++)
        {
            Vector<double> chord =
                Lanes.Fma(variances[i] - Vector.Create(_first.Variance), motion / added, _first[side]);
            Vector<double> room = Lanes.Fma(noises[i], WallPoint.SlackPerNoise, mostBend);
            if (!Vector.LessThanOrEqualAll(places[i] * places[i], farthest)
                || !Vector.LessThanOrEqualAll(Vector.Abs(places[i] - chord), room))
            {
                return false;
            }

            Vector<double> depth = places[i] * Vector.Abs(places[i]) * side.Inward();
            if (Vector.GreaterThan(depth, variances[i] * _squareReach) is var isDead && isDead != default)
            {
                Vector<double> times = Vector.ConditionalSelect(isDead, Grid.TimesOf(i, From, To), Vector.Create(To));
                DeadFrom = Math.Min(DeadFrom, Lanes.Least(times));
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> Row(int row) =>
        Lanes.Of(_rows.Numbers.Slice(row * MostPoints, IsFine ? MostPoints : MostPoints / 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WallPoint PointAt(int node)
    {
        Span<double> rows = _rows.Numbers.Slice(node, NoiseRow * MostPoints + 1);
        return new(rows[VarianceRow * MostPoints], rows[0], rows[MostPoints], rows[NoiseRow * MostPoints]);
    }

    private double FindDrain()
    {
        ReadOnlySpan<double> variances = Lanes.Flat(Variances), lower = Lanes.Flat(Places(Side.Lower));
        ReadOnlySpan<double> upper = Lanes.Flat(Places(Side.Upper));
        double drain = 0;
        for (int j = 1; j < variances.Length; j++)
        {
            double width = double.MaxNative(upper[j] - lower[j], upper[j - 1] - lower[j - 1]);
            drain += 0.5 * Math.PI * Math.PI * (variances[j] - variances[j - 1]) / (width * width);
        }

        return drain;
    }

    private bool ComesInReach(Side side)
    {
        ReadOnlySpan<Vector<double>> places = Places(side);
        Vector<double> nearest = Vector.Create(double.PositiveInfinity);
        foreach (Vector<double> place in places)
        {
            nearest = Vector.MinNative(nearest, place * -side.Inward());
        }

        return nearest != Vector.Create(double.PositiveInfinity)
            && (!Vector.GreaterThanAll(nearest, default) || HasLargeRatio(places));
    }

    private bool HasLargeRatio(ReadOnlySpan<Vector<double>> places)
    {
        Span<double> ratios = stackalloc double[MostPoints], series = stackalloc double[Grid.Count];
        double largest = 0, bound = 0;
        for (int i = 0; i < places.Length; i++)
        {
            largest = Math.Max(largest, Lanes.Most(Lanes.Of(ratios)[i] = Variances[i] / (places[i] * places[i])));
        }

        Grid.Fit(ratios, Lanes.Of(series));
        foreach (double coefficient in series)
        {
            bound += Math.Abs(coefficient);
        }

        return !(bound * _squareReach <= 1) || Chebyshev.Tail(series) > ResolvedTail * largest;
    }
}
