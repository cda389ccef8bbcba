using System.Numerics;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Many strikes of one expiry at a fixed cost each. Their terms differ only in amount, so with C(e) = ∫ term·density up
/// to e, a claim is Σ amount·(C(upper) − C(lower)). C is integrated against the history only at the lowest edge and at
/// infinity. Between the edges the density is sampled once, and its series are integrated exactly.
/// </summary>
internal readonly ref struct StrikeTable
{
    // Fitted: sampling the density costs about as much as this many edges taken one by one.
    private const int LeastEdges = 12;
    private const int Length = GaussRule.MostPoints + 1;

    private readonly ReadOnlySpan<Claim> _claims;
    private readonly Arena _arena;
    private readonly List<SheetLayer>? _sheets;
    private readonly double _low;
    private readonly double _high;

    public StrikeTable(ReadOnlySpan<Claim> claims, March march, Plan plan)
    {
        _claims = claims;
        _arena = plan.Arena;
        (_low, _high, int edges) = EdgesOf(claims);
        Claim first = claims[0];
        if (_high > _low)
        {
            new SheetSampler(march.State, march.State.Field, first.Variance, Side.Lower, null, _sheets = [])
                .Cover(_low, _high);
        }

        int terms = first.Terms.Length;
        Anchors = new Claim[edges > 0 ? 2 * terms : terms];
        AnchorValues = _arena.Take(Anchors.Length).Numbers;
        for (int k = 0; k < Anchors.Length; k++)
        {
            Anchors[k] = k < terms
                ? Claim.Single(first.Expiry, first.Variance, first.Terms[k] with { Amount = 1 }, _arena)
                : Anchors[k - terms] with { Upper = _low };
        }
    }

    /// <summary>For each term its unit claim; and then, if there are edges, the same up to the lowest.</summary>
    public Claim[] Anchors { get; }

    /// <summary>To be filled before <see cref="Read"/>.</summary>
    public Span<double> AnchorValues { get; }

    /// <summary>Whether the claims share their slopes, and have either many edges or none.</summary>
    public static bool Suits(ReadOnlySpan<Claim> claims)
    {
        ReadOnlySpan<Term> first = claims[0].Terms;
        for (int i = 1; i < claims.Length; i++)
        {
            ReadOnlySpan<Term> terms = claims[i].Terms;
            for (int k = 0; k < Math.Max(terms.Length, first.Length); k++)
            {
                if (terms.Length != first.Length || terms[k].Slope != first[k].Slope
                    || claims[i].Blur + claims[0].Blur > 0)
                {
                    return false;
                }
            }
        }

        return claims.Length > first.Length && EdgesOf(claims).Count is 0 or >= LeastEdges;
    }

    public void Read(Span<double> values)
    {
        Span<double> table = _arena.Take((_sheets?.Count ?? 0) * Length).Numbers;
        int terms = _claims[0].Terms.Length;
        values.Clear();
        for (int k = 0; k < terms; k++)
        {
            double total = AnchorValues[k], lowest = Anchors.Length > terms ? AnchorValues[terms + k] : 0;
            Tabulate(Anchors[k], lowest, table);
            for (int i = 0; i < values.Length; i++)
            {
                ref readonly Claim claim = ref _claims[i];
                if (!claim.IsEmpty)
                {
                    double upper = double.IsFinite(claim.Upper) ? Cumulative(claim.Upper, lowest, table) : total;
                    double lower = double.IsFinite(claim.Lower) ? Cumulative(claim.Lower, lowest, table) : 0;
                    values[i] += claim.Terms[k].Amount * (upper - lower);
                }
            }
        }
    }

    private static (double Low, double High, int Count) EdgesOf(ReadOnlySpan<Claim> claims)
    {
        (double Low, double High, int Count) edges = (double.PositiveInfinity, double.NegativeInfinity, 0);
        foreach (ref readonly Claim claim in claims)
        {
            foreach (double edge in claim.IsEmpty ? [] : (ReadOnlySpan<double>)[claim.Lower, claim.Upper])
            {
                if (double.IsFinite(edge))
                {
                    edges = (double.MinNative(edges.Low, edge), double.MaxNative(edges.High, edge), edges.Count + 1);
                }
            }
        }

        return edges;
    }

    /// <summary>The series of C on each sheet, going on from its value at the lowest edge.</summary>
    private void Tabulate(in Claim unit, double start, Span<double> table)
    {
        Interpolation nodes = PanelRule.OfOrder(GaussRule.MostPoints).Series;
        Span<double> products = stackalloc double[nodes.Stride], series = stackalloc double[nodes.Stride];
        double slope = unit.Terms[0].Slope;
        for (int s = 0; s < _sheets?.Count; s++)
        {
            SheetLayer sheet = _sheets[s];
            for (int i = 0; i < nodes.NodeLanes.Length; i++)
            {
                Vector<double> x = Lanes.Fma(
                    nodes.NodeLanes[i], sheet.Trace.Motion, sheet.Trace.StartPlace + 0.5 * slope * unit.Variance);
                Lanes.Of(products)[i] =
                    Chebyshev.Evaluate(sheet.Series(0), nodes.NodeLanes[i]) * Gaussian.Exp(x * -slope);
            }

            nodes.Fit(products, Lanes.Of(series));
            Chebyshev.Integrate(series[..nodes.Count], start, table.Slice(s * Length, Length));
            start = Chebyshev.Evaluate(table.Slice(s * Length, Length), 1);
        }
    }

    private double Cumulative(double edge, double lowest, ReadOnlySpan<double> table)
    {
        if (_sheets is null)
        {
            return lowest;
        }

        int s = 0;
        while (_sheets[s].Trace.EndPlace < edge)
        {
            s++;
        }

        return Chebyshev.Evaluate(
            table.Slice(s * Length, Length), (edge - _sheets[s].Trace.StartPlace) / _sheets[s].Trace.Motion);
    }
}
