using System.Numerics;
using System.Runtime.InteropServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The heat potentials of the paper's sections 2.2 and 3, in transposed form. The flux is the density p of first
/// passage, which depends on neither strike nor expiry. So each claim costs one integral as the march passes its
/// expiry: u = free from the start − ∫ p·(free from the wall).
/// </summary>
internal class ForwardMarch : March
{
    private readonly Corridor _corridor;
    private readonly PayoffInfluence _influence;
    private readonly Block _solutions;

    /// <summary>
    /// With three channels the field also carries its derivatives by the start, scaled by powers of a unit.
    /// </summary>
    public ForwardMarch(Corridor corridor, Batch batch, Plan plan, int channels = 1, double unit = 1)
        : this(corridor, batch, new StartField(channels, unit), new PayoffInfluence(plan), plan)
    {
    }

    private ForwardMarch(Corridor corridor, Batch batch, StartField free, PayoffInfluence influence, Plan plan)
        : base(corridor, 1, free, influence, plan)
    {
        _corridor = corridor;
        Batch = batch;
        _influence = influence;
        ClaimValues = new ClaimField(1, 1, batch.MostTerms, plan.Arena);
        _solutions = plan.Arena.TakeCleared<Solution>(batch.Channels);
        NoteStart();
    }

    protected Batch Batch { get; }

    /// <summary>Room for one claim at a time.</summary>
    protected ClaimField ClaimValues { get; }

    /// <summary>The value of each channel of the batch, with the error of the layers.</summary>
    public Span<Solution> Run(bool pastSettlements = false)
    {
        double from = double.PositiveInfinity, to = double.NegativeInfinity;
        foreach (Stage stage in _corridor.Stages)
        {
            if (stage is Settlement settlement)
            {
                foreach (ref readonly Claim whole in Batch.Due(settlement))
                {
                    Claim claim = Batch.AsSettled(whole, settlement, cutsAtWalls: false, State.Plan);
                    foreach (double edge in claim.IsEmpty ? [] : (ReadOnlySpan<double>)[claim.Lower, claim.Upper])
                    {
                        (from, to) = double.IsFinite(edge)
                            ? (double.MinNative(from, edge), double.MaxNative(to, edge))
                            : (from, to);
                    }
                }
            }
        }

        _influence.Edges = (from, to);
        _influence.NextVariance = Batch.Claims.IsEmpty ? double.PositiveInfinity : Batch.Claims[0].Variance;
        Walk(pastSettlements);
        return _solutions.As<Solution>();
    }

    protected sealed override void Settle(Settlement settlement)
    {
        ReadOnlySpan<Claim> due = Batch.Due(settlement);
        if (due.IsEmpty)
        {
            return;
        }

        Plan plan = State.Plan;
        using var settled = new Rented<Claim>(due.Length);
        for (int i = 0; i < due.Length; i++)
        {
            settled.Array[i] = Batch.AsSettled(due[i], settlement, cutsAtWalls: false, plan);
        }

        Span<double> values = plan.Arena.Take(due.Length).Numbers;
        Value(settlement, settled.Span, values);

        Span<Solution> solutions = _solutions.As<Solution>();
        double error = State.Budget.ErrorOf(0) / plan.Scale;
        for (int i = 0; i < due.Length; i++)
        {
            solutions[due[i].Channel] +=
                new Solution(values[i], settled.Array[i].IsEmpty ? 0 : error * due[i].Size.Scale);
        }

        _influence.NextVariance = Batch.VarianceAfter(settlement);
    }

    /// <summary>Pairs the field with the claims of one settlement.</summary>
    protected virtual void Value(Settlement settlement, ReadOnlySpan<Claim> claims, Span<double> values)
    {
        if (settlement.Alive.Variance > 0 && StrikeTable.Suits(claims))
        {
            var table = new StrikeTable(claims, this, State.Plan);
            Integrate(table.Anchors, settlement, table.AnchorValues);
            table.Read(values);
        }
        else
        {
            Integrate(claims, settlement, values);
        }
    }

    private void Integrate(ReadOnlySpan<Claim> claims, Settlement settlement, Span<double> values)
    {
        Sources sources = Gather(claims, settlement);
        for (int i = 0; i < claims.Length; i++)
        {
            values[i] = claims[i].Variance == 0 ? claims[i].FreeValue() : ClaimValues.Sum(claims[i], sources);
        }
    }

    /// <summary>
    /// The history as the claims' edges need it, and the start as one more source, of the opposite sign.
    /// </summary>
    protected Sources Gather(ReadOnlySpan<Claim> claims, Settlement settlement)
    {
        Plan plan = State.Plan;
        double clock = settlement.Alive.Variance, root = Math.Sqrt(clock), blur = claims[0].Blur;
        Span<double> edges = plan.Arena.Take(Lanes.Padded(2 * claims.Length + 1)).Numbers;
        int count = 0;
        foreach (ref readonly Claim claim in claims)
        {
            blur = double.MinNative(blur, claim.Blur);
            foreach (double edge in claim.IsEmpty ? [] : (ReadOnlySpan<double>)[claim.Lower, claim.Upper])
            {
                edges[count] = edge;
                count += double.IsFinite(edge) ? 1 : 0;
            }
        }

        // The last vector is filled up with an edge that nothing feels.
        edges = edges[..Lanes.Padded(Math.Max(count, 1))];
        edges[count..].Fill(root / Rounding.Finest);
        Span<Vector<double>> offsets = plan.Arena.Take(edges.Length).Vectors;
        offsets.Fill(Vector.Create(blur));
        var targets = new Targets(clock, offsets, Lanes.Of(edges))
        {
            Weight = plan.Scale * State.Budget.QuadratureWeight,
            PayoffSlope = Math.Max(plan.Steepness, Rounding.Finest) / root,
        };

        // A claim with blur cannot be cut at a gate, so the field is.
        List<SheetLayer>? sheets = blur > 0 && settlement.Gate is not null ? Beyond(settlement.Alive) : null;
        Sources sources = State.Field.History.GatherAll(targets);
        foreach (SheetLayer sheet in CollectionsMarshal.AsSpan(sheets))
        {
            sheet.Append(targets, sources);
        }

        // What a series puts beyond the farthest wall is noise, which a steep term would magnify.
        Span<Vector<double>> places = sources.Places, masses = sources.Masses(0);
        for (int i = 0; i < places.Length; i++)
        {
            masses[i] &= Vector.LessThan<double>(Vector.Abs(places[i]), Vector.Create(Plan.Farthest * root));
        }

        Span<Vector<double>> start = sources.Extend(1);
        start[0] = Vector.Create(clock);
        start[sources.Stride] = default;
        start[2 * sources.Stride] = Vector.Create(-1.0 / Lanes.Width);
        return sources;
    }
}
