using System.Runtime.InteropServices;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A reward R on a stretch without variance, where the time of a touch depends on its place, as claims on the paths
/// that are alive: R at the start, less R at the end, plus ∫ ∂R/∂t by Gauss's rule.
/// </summary>
internal sealed class StillReward(Walls walls, double weight, Plan plan, Sensitivities sensitivities)
{
    // Fitted: the nodes on one part of the stretch. The reward is differentiated there, so its series must hold to the
    // first share. Gauss's rule squares the second: the error of the walls' series, in standard deviations.
    private const int Order = 12;
    private const double RewardTail = 1e-12;
    private const double WallTail = 1e-6;

    // A limit, which only a wall that flees to infinity reaches.
    private const int MostHalvings = 10;

    private static readonly Interpolation Nodes = PanelRule.OfOrder(Order).Series;

    // For each node, its weight times the slope there of each node's Lagrange polynomial.
    private static readonly double[][] Rates =
    [
        .. Enumerable.Range(0, Order).Select(node => Enumerable.Range(0, Order).Select(other =>
            GaussRule.With(Order).Weights[node] * Chebyshev.Derivatives(
                SeriesOf([.. Enumerable.Range(0, Order).Select(k => k == other ? 1.0 : 0)]), Nodes.Nodes[node]).First)
            .ToArray()),
    ];

    private readonly List<Claim> _claims = [];

    /// <summary>By expiry.</summary>
    public Span<Claim> Claims => CollectionsMarshal.AsSpan(_claims);

    /// <summary>
    /// Adds a gate from a time on, after any earlier ones. Its sheets show where the density is smooth.
    /// </summary>
    public void Add(Gate gate, double from, double tilt, IEnumerable<Layer> sheets)
    {
        IEnumerable<double> touches = sheets
            .SelectMany(sheet => (double[])[sheet.Trace.StartPlace, sheet.Trace.EndPlace])
            .Distinct().Select(gate.TouchTime);
        double[] times = Search.SortedDistinct([from, .. gate.Kinks().Concat(touches).Where(time => time > from)]);
        AddClaim(from, [from], [1]);
        for (int i = 1; i < times.Length; i++)
        {
            AddPart(times[i - 1], times[i], tilt, MostHalvings);
        }

        AddClaim(gate.End, [gate.End], [-1]);
    }

    private static double[] SeriesOf(double[] values)
    {
        var series = new double[Nodes.Stride];
        Nodes.Fit(values, Lanes.Of(series.AsSpan()));
        return series[..Order];
    }

    private void AddPart(double from, double to, double tilt, int halvingsLeft)
    {
        plan.Settings.Cancellation.ThrowIfCancellationRequested();
        double[] times = Array.ConvertAll(Nodes.Nodes, node => double.Lerp(from, to, node));
        if (to - from < Rounding.SameTime)
        {
            return;
        }

        if (halvingsLeft > 0 && !IsSmoothOn(times, tilt))
        {
            AddPart(from, 0.5 * (from + to), tilt, halvingsLeft - 1);
            AddPart(0.5 * (from + to), to, tilt, halvingsLeft - 1);
            return;
        }

        for (int node = 0; node < Order; node++)
        {
            AddClaim(times[node], times, Rates[node]);
        }
    }

    private bool IsSmoothOn(double[] times, double tilt)
    {
        static double Tail<T>(T[] items, Converter<T, double> value) =>
            Chebyshev.Tail(SeriesOf(Array.ConvertAll(items, value)));
        Term[] rewards = Array.ConvertAll(times, time => walls.Reward(time));
        WallPoint[] points = Array.ConvertAll(times, time => walls.At(time, tilt));
        double root = Math.Sqrt(points[0].Variance);
        bool IsRough(Side side) => Array.Exists(points, point => Math.Abs(point[side]) < plan.Reach * root)
            && Tail(points, point => point[side]) > WallTail * root;
        double tail = Tail(rewards, term => term.Amount) / rewards[0].Amount + Tail(rewards, term => term.Slope) * root;
        return tail < RewardTail && !IsRough(Side.Lower) && !IsRough(Side.Upper);
    }

    /// <summary>A claim to multiples of the rewards at some times.</summary>
    private void AddClaim(double expiry, double[] times, double[] multiples)
    {
        Block storage = plan.Arena.Take(2 * times.Length);
        for (int k = 0; k < times.Length; k++)
        {
            Term reward = walls.Reward(times[k]);
            storage.As<Term>()[k] = reward with { Amount = weight * multiples[k] * reward.Amount };
        }

        (double lower, double upper) = Interval.Everywhere;
        _claims.Add(
            new Claim(expiry, walls.VarianceAt(expiry), lower, upper, storage, 0, sensitivities.NumberRewards(times)));
    }
}
