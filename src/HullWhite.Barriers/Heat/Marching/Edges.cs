using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A point at which the field was rough: the start, the edge of a payoff, a cut, or a kink of a wall. It spreads like
/// √age.
/// </summary>
/// <param name="Clock">When it was made.</param>
/// <param name="Place">Where it lies.</param>
/// <param name="Ramp">The width over which the field rises to its full size from here; 0 at a jump.</param>
/// <param name="Kink">If it is only a change in a wall's speed, that change.</param>
/// <param name="Blur">The age with which it is born, which may be below the rounding of the clock.</param>
internal readonly record struct Edge(
    double Clock, double Place, double Ramp, double Kink = double.PositiveInfinity, double Blur = 0)
{
    public double AgeAt(double clock) => clock - Clock + Blur;
}

/// <summary>What the geometry asks of a layer.</summary>
/// <param name="Share">The share of it that may be taken.</param>
/// <param name="Harm">The error of taking it whole, if that share is less than 1.</param>
/// <param name="HasOnset">
/// Whether a young edge is first felt on it, like exp(−1/age), whose series converges slowly.
/// </param>
internal readonly record struct Limit(double Share, double Harm, bool HasOnset)
{
    public static Limit None => new(1, 0, false);

    public Limit And(Limit other) =>
        new(double.MinNative(Share, other.Share), Harm + other.Harm, HasOnset || other.HasOnset);
}

/// <summary>
/// The edges of one march. A feature finer than a layer's nodes leaves no trace in its series, so layers are laid out
/// by these first, and only then judged by their series.
/// </summary>
internal sealed class Edges(Plan plan)
{
    /// <summary>Fitted: a layer passes an edge by at most this many of its standard deviations.</summary>
    public const double MostDeviations = 6;

    /// <summary>Fitted: a panel is at most this many times as long as an edge is old.</summary>
    public const double Growth = 5;

    // Fitted: or it ends while the edge is still the root of this many standard deviations away, if that is longer.
    private const double QuietAtJump = 12;
    private const double QuietAtKink = 4;

    // Fitted: a panel that is shortened for an edge gets this share of the most it could have, so that it then passes.
    private const double Margin = 0.8;

    // Fitted: an edge is passed over if missing it costs less than this share of the goal.
    private const double NegligibleShare = 0.003;

    // Fitted: room for an ordinary contract's edges.
    private const int FirstCapacity = 16;
    private Block _storage = plan.Arena.Take(FirstCapacity * Unsafe.SizeOf<Edge>() / sizeof(double));
    private int _count;

    /// <summary>Edges are kept in order of their clocks, since a search stops at the first that is too old.</summary>
    public void Add(in Edge edge)
    {
        Span<Edge> slots = _storage.As<Edge>();
        if (!double.IsFinite(edge.Place) || (_count > 0 && slots[_count - 1] == edge))
        {
            return;
        }

        if (_count == slots.Length)
        {
            _storage = plan.Arena.Take(2 * _storage.Length);
            slots.CopyTo(_storage.As<Edge>());
            slots = _storage.As<Edge>();
        }

        int index = _count++;
        for (; index > 0 && slots[index - 1].Clock > edge.Clock; index--)
        {
            slots[index] = slots[index - 1];
        }

        slots[index] = edge;
    }

    /// <summary>What the edges ask of a layer.</summary>
    public Limit On(in Trace trace)
    {
        Limit limit = Limit.None;
        double motion = trace.Motion;
        double harmlessAge =
            double.MaxNative(trace.Length * (1 / Growth), motion * motion * (1 / (MostDeviations * MostDeviations)));
        ReadOnlySpan<Edge> edges = _storage.As<Edge>()[.._count];
        for (int i = edges.Length - 1; i >= 0 && trace.StartClock - edges[i].Clock < harmlessAge; i--)
        {
            ref readonly Edge edge = ref edges[i];
            double age = edge.AgeAt(trace.StartClock), distance = Math.Abs(trace.StartPlace - edge.Place);
            double longest = Growth * age + distance * distance * (edge.Ramp == 0 ? 1 / QuietAtJump : 1 / QuietAtKink);
            if (trace.Length > longest && longest > 0)
            {
                Tighten(ref limit, edge, longest / trace.Length, Math.Sqrt(age + distance * distance));
            }

            bool isFelt = distance * distance < 2 * plan.Depth * (age + trace.Length);
            if (trace.Length > Growth * age && distance * distance > age && isFelt && !limit.HasOnset)
            {
                limit = limit with
                {
                    HasOnset = Harm(edge, Math.Min(distance, Math.Sqrt(trace.Length))) > NegligibleShare * plan.Goal,
                };
            }

            double spread = age + trace.Length, nearest = trace.DistanceTo(edge.Place, edge.Place);
            if (motion * motion > MostDeviations * MostDeviations * spread
                && nearest * nearest < plan.Reach * plan.Reach * spread)
            {
                // The wall may come up to the edge at once, but must then pass it in steps.
                double steps = MostDeviations / motion, approach = (distance - plan.Reach * Math.Sqrt(spread)) / motion;
                double share = Math.Max(approach, Math.Max(steps * steps * trace.Length, steps * Math.Sqrt(age)));
                Tighten(
                    ref limit,
                    edge,
                    share,
                    Math.Sqrt(age + (distance + trace.Length / motion) * trace.Length / motion));
            }
        }

        return limit;
    }

    /// <summary>
    /// Of the edges between two places that are narrow beside them, the nearest to the middle; or NaN.
    /// </summary>
    public double SharpWithin(double clock, double from, double to)
    {
        double narrow = (to - from) * (to - from) / (4 * MostDeviations * MostDeviations);
        ReadOnlySpan<Edge> edges = _storage.As<Edge>()[.._count];
        double middle = 0.5 * (from + to), nearest = 0.5 * (to - from), place = double.NaN;
        for (int i = edges.Length - 1; i >= 0 && clock - edges[i].Clock < narrow; i--)
        {
            if (edges[i].AgeAt(clock) < narrow && Math.Abs(edges[i].Place - middle) < nearest)
            {
                place = edges[i].Place;
                nearest = Math.Abs(place - middle);
            }
        }

        return place;
    }

    /// <summary>A feature of width w moves a value by about w/√v times the step of the field across it.</summary>
    private double Harm(in Edge edge, double width)
    {
        double root = Math.Sqrt(Math.Abs(edge.Clock));
        double z = double.MaxNative(0, Math.Abs(edge.Place) / root - plan.Steepness);
        double step = double.MinNumber(1, width / edge.Ramp) * double.MinNumber(1, edge.Kink * width);
        return root == 0
            ? plan.Scale
            : plan.Scale * double.MinNative(1, width / root) * step * Gaussian.Peak * Rough.Exp(-0.5 * z * z);
    }

    private void Tighten(ref Limit limit, in Edge edge, double share, double width)
    {
        if (Harm(edge, width) is var harm && harm > NegligibleShare * plan.Goal)
        {
            limit = limit with { Share = Math.Min(limit.Share, Margin * share), Harm = Math.Max(limit.Harm, harm) };
        }
    }
}
