using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The free evolution of claims back from their expiries: the vector form of <see cref="Claim.FreeValue"/>. It works in
/// short passes over the points, which the processor overlaps far better than one long one.
/// </summary>
internal sealed class ClaimField(int channels, int mostClaims, int mostTerms, Arena arena) : FreeField(channels)
{
    // Derived: beyond this many standard deviations from an edge, N is 0 or 1 to rounding for a term with no slope.
    private const double Saturated = 8.3;

    // Fitted: this many vectors of points stay in the first cache between passes.
    private const int Chunk = 16;

    private readonly Block _claims = arena.Take(mostClaims * Unsafe.SizeOf<Joined>() / sizeof(double));
    private readonly Block _terms = arena.Take(mostTerms * Unsafe.SizeOf<EdgeTerm>() / sizeof(double));
    private readonly Block _points = arena.Take(Chunk * Unsafe.SizeOf<Point>() / sizeof(double));
    private int _claimCount;
    private int _termCount;

    /// <summary>A bound on the steepness of the terms.</summary>
    public double Steepness { get; init; } = Plan.MostSteepness;

    private void Clear() => _claimCount = _termCount = 0;

    public void Join(in Claim claim)
    {
        if (claim.IsEmpty)
        {
            return;
        }

        ReadOnlySpan<Term> terms = claim.Terms;
        _claims.As<Joined>()[_claimCount++] =
            new(claim.FinalVariance, claim.Lower, claim.Upper, _termCount, terms.Length, claim.Channel);
        foreach (Term term in terms)
        {
            double atLower = double.IsFinite(claim.Lower) ? term.At(claim.Lower, claim.FinalVariance) : 0;
            double atUpper = double.IsFinite(claim.Upper) ? term.At(claim.Upper, claim.FinalVariance) : 0;
            _terms.As<EdgeTerm>()[_termCount++] = new EdgeTerm(term.Amount, term.Slope, atLower, atUpper);
        }
    }

    public override void Add(
        in Targets targets, ReadOnlySpan<Vector<double>> alpha, double beta, Span<Vector<double>> results, int spacing)
    {
        foreach (ref readonly Joined claim in _claims.As<Joined>()[.._claimCount])
        {
            ReadOnlySpan<Point> points =
                Evaluate(claim, claim.Variance + targets.Clock, targets.Offsets, targets.Places);
            for (int i = 0; i < points.Length; i++)
            {
                results[claim.Channel * spacing + i] += Lanes.Fma(alpha[i], points[i].Value, points[i].Slope * beta);
            }
        }
    }

    /// <summary>
    /// A claim's value from sinks whose ages are measured from its expiry: −Σ mass·F over their first channel.
    /// </summary>
    public double Sum(in Claim claim, Sources sources) => Sums(claim, sources).Value;

    /// <summary>
    /// The same for each term, with its derivative by the slope b: ∂F/∂b = −(x + b·v)·F − age·∂F/∂x. Returns the
    /// derivative by any blur.
    /// </summary>
    public double ValueTerms(in Claim claim, Sources sources, Span<TermValue> values)
    {
        for (int k = 0; k < values.Length; k++)
        {
            (double value, double moment) = Sums(claim.Part(k), sources);
            values[k] = new TermValue(value, -moment - claim.Terms[k].Slope * claim.FinalVariance * value);
        }

        return claim.Blur > 0 && !claim.IsEmpty ? ByBlur(claim, sources) : 0;
    }

    private static double ByBlur(Claim claim, Sources sources) => claim.ByBlur(x =>
    {
        Vector<double> sum = default;
        for (int i = 0; i < sources.Ages.Length; i++)
        {
            Vector<double> age = sources.Ages[i] + Vector.Create(claim.Blur);
            sum += HeatKernel.Mixed(Vector.Create(x) - sources.Places[i], age, sources.Masses(0)[i], default);
        }

        return -Gaussian.Peak * Vector.Sum(sum);
    });

    /// <summary>
    /// Adds the tails of the normal distribution at one edge; the sign is +1 at a lower one. With z = (edge − x)/√age
    /// and d = z + b·√age, term(x)·n(d) = term(edge)·n(z). So all terms share one exponential, and each needs only
    /// Mills' ratio.
    /// </summary>
    private void AddEdge(Span<Point> points, ReadOnlySpan<EdgeTerm> terms, double sign)
    {
        bool isFelt = false;
        foreach (ref Point point in points)
        {
            point.Distance = sign > 0 ? point.ToLower : point.ToUpper;
            isFelt |= Vector.LessThanAny(Vector.Abs(point.Distance), Vector.Create(Saturated + Steepness));
        }

        if (!isFelt)
        {
            return;
        }

        foreach (ref Point point in points)
        {
            point.Density = Gaussian.Density(point.Distance);
        }

        foreach (ref readonly EdgeTerm term in terms)
        {
            Vector<double> b = Vector.Create(term.Slope);
            Vector<double> atEdge = Vector.Create(sign * (sign > 0 ? term.AtLower : term.AtUpper));
            foreach (ref Point point in points)
            {
                Vector<double> d = Lanes.Fma(point.Root, b, point.Distance), edge = point.Density * atEdge;
                Vector<double> tail = Gaussian.MillsRatio(Vector.Abs(d))
                    * Vector.ConditionalSelect(Vector.GreaterThan(d, default), edge, -edge);
                point.Value += tail;
                point.Slope = Lanes.Fma(tail, -b, Lanes.Fma(edge, point.InverseRoot, point.Slope));
            }
        }
    }

    private (double Value, double Moment) Sums(in Claim claim, Sources sources)
    {
        Clear();
        Join(claim);
        ReadOnlySpan<Vector<double>> ages = sources.Ages, places = sources.Places, masses = sources.Masses(0);
        Vector<double> value = default, moment = default;
        for (int first = 0; first < ages.Length && _claimCount > 0; first += Chunk)
        {
            ReadOnlySpan<Vector<double>> some = ages.Slice(first, Math.Min(Chunk, ages.Length - first));
            ReadOnlySpan<Point> points = Evaluate(_claims.As<Joined>()[0], claim.Blur, some, places[first..]);
            for (int i = 0; i < points.Length; i++)
            {
                Vector<double> age = some[i] + Vector.Create(claim.Blur);
                Vector<double> mean = Lanes.Fma(places[first + i], points[i].Value, age * points[i].Slope);
                value = Lanes.Fma(points[i].Value, masses[first + i], value);
                moment = Lanes.Fma(mean, masses[first + i], moment);
            }
        }

        return (-Vector.Sum(value), -Vector.Sum(moment));
    }

    private Span<Point> Evaluate(
        in Joined claim, double age, ReadOnlySpan<Vector<double>> offsets, ReadOnlySpan<Vector<double>> places)
    {
        ReadOnlySpan<EdgeTerm> terms = _terms.As<EdgeTerm>().Slice(claim.FirstTerm, claim.TermCount);
        Span<Point> points = _points.As<Point>()[..offsets.Length];
        places = places[..offsets.Length];
        for (int i = 0; i < offsets.Length; i++)
        {
            ref Point point = ref points[i];
            point.Root = Vector.SquareRoot(offsets[i] + Vector.Create(age));
            point.InverseRoot = Vector<double>.One / point.Root;
            point.ToLower = (Vector.Create(claim.Lower) - places[i]) * point.InverseRoot;
            point.ToUpper = (Vector.Create(claim.Upper) - places[i]) * point.InverseRoot;
            point.Value = point.Slope = default;
        }

        // Each term counts whole where the mean of its own measure lies between the edges.
        foreach (ref readonly EdgeTerm term in terms)
        {
            Vector<double> b = Vector.Create(term.Slope), variance = Vector.Create(claim.Variance - age);
            for (int i = 0; i < offsets.Length; i++)
            {
                ref Point point = ref points[i];
                Vector<double> whole =
                    Gaussian.Exp2(Lanes.Fma(variance - offsets[i], b * 0.5, places[i]) * (b * -Gaussian.Log2E));
                Vector<double> isInside = Vector.AndNot(
                    Vector.GreaterThan<double>(Lanes.Fma(point.Root, b, point.ToUpper), default),
                    Vector.GreaterThan<double>(Lanes.Fma(point.Root, b, point.ToLower), default));
                whole = isInside & (whole * term.Amount);
                point.Value += whole;
                point.Slope = Lanes.Fma(whole, -b, point.Slope);
            }
        }

        AddEdge(points, terms, 1);
        AddEdge(points, terms, -1);
        return points;
    }

    private readonly record struct Joined(
        double Variance, double Lower, double Upper, int FirstTerm, int TermCount, int Channel);

    /// <summary>A term, with its values on the two edges at expiry.</summary>
    private readonly record struct EdgeTerm(double Amount, double Slope, double AtLower, double AtUpper);

    /// <summary>One vector of points: √age, its distances from the edges in that unit, and the field so far.</summary>
    private struct Point
    {
        public Vector<double> Root;
        public Vector<double> InverseRoot;
        public Vector<double> ToLower;
        public Vector<double> ToUpper;
        public Vector<double> Distance;
        public Vector<double> Density;
        public Vector<double> Value;
        public Vector<double> Slope;
    }
}
