namespace HullWhite.Barriers.Heat;

/// <summary>
/// A forward march that reports the derivatives by each term and each end of the claims that it passes.
/// </summary>
internal sealed class SensitivityMarch(Corridor corridor, Batch batch, Plan plan, Sensitivities sensitivities)
    : ForwardMarch(corridor, batch, plan)
{
    /// <summary>The part of the imbalance of <see cref="TwoPasses"/> in what it has reported.</summary>
    public double ByScale { get; private set; }

    /// <summary>Adds a boundary at which a gate cuts.</summary>
    public void AddCut(Gate gate, in Boundary boundary)
    {
        ByScale += boundary.ByScale(gate.Variance);
        double time = gate.TimeOf(boundary.Side, boundary.Place);
        sensitivities.AddCut(boundary.Side, time, boundary.ByPlace, boundary.ByVariance(Batch.Tilt));
    }

    protected override void Value(Settlement settlement, ReadOnlySpan<Claim> claims, Span<double> values)
    {
        double clock = settlement.Alive.Variance;
        Sources? sources = clock > 0 ? Gather(claims, clock) : null;
        for (int i = 0; i < claims.Length; i++)
        {
            values[i] = 0;
            for (int k = 0; k < claims[i].Terms.Length && claims[i].FirstTerm != Piece.Reward; k++)
            {
                Claim part = claims[i].Part(k);
                (double value, double bySlope) = sources is null
                    ? (part.FreeValue(), 0)
                    : ClaimValues.SumTerm(part, sources);
                sensitivities.AddTerm(part.FirstTerm, value, bySlope);
                values[i] += value;
                ByScale -= part.Terms[0].Slope * bySlope;
            }
        }

        foreach (ref readonly Claim whole in clock > 0 ? Batch.Due(settlement) : [])
        {
            Claim claim = Batch.AsSettled(whole, settlement, cutsAtWalls: true, State.Plan);
            foreach (Side side in claim.IsEmpty ? [] : Sides.Both)
            {
                if (double.IsFinite(claim[side]))
                {
                    AddEnd(claim, side, isOwn: claim[side] == whole[side], settlement.Gate);
                }
            }
        }
    }

    private void AddEnd(in Claim claim, Side side, bool isOwn, Gate? gate)
    {
        double place = claim[side];
        var boundary = new Boundary(side, place, Probe(side, claim.Variance, place), claim.PayoffAt(place));
        if (!isOwn && gate is not null)
        {
            AddCut(gate, boundary);
            return;
        }

        // On a wall the density is zero, so its place does not matter here.
        sensitivities.AddVariance(claim.Expiry, boundary.ByVariance(Batch.Tilt));
        ByScale += boundary.ByScale(claim.Variance);
        if (isOwn)
        {
            sensitivities.AddEdge(claim.FirstTerm, side, boundary.ByPlace);
        }
    }
}
