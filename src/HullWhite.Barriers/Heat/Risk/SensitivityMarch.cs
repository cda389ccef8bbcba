namespace HullWhite.Barriers.Heat;

/// <summary>
/// A forward march that reports the derivatives by each term and each end of the claims that it passes.
/// </summary>
internal sealed class SensitivityMarch(Corridor corridor, Batch batch, Plan plan, Sensitivities sensitivities)
    : ForwardMarch(corridor, batch, plan)
{
    /// <summary>The part of the imbalance of <see cref="TwoPasses"/> in what it has reported.</summary>
    public double ByScale { get; private set; }

    /// <summary>
    /// Reports what needs a backward march too, and returns the imbalance of all that it has reported.
    /// </summary>
    public double Meet(March backward) =>
        ByScale + WallProducts.Add(Passage.Of(this), Passage.Of(backward), Batch.Tilt, sensitivities);

    protected override void Value(Settlement settlement, ReadOnlySpan<Claim> claims, Span<double> values)
    {
        double clock = settlement.Alive.Variance;
        Sources sources = Gather(claims, settlement);
        for (int i = 0; i < claims.Length; i++)
        {
            values[i] = claims[i].FirstTerm == Piece.Reward ? 0 : AddTerms(claims[i], sources);
        }

        foreach (ref readonly Claim whole in clock > 0 ? Batch.Due(settlement) : [])
        {
            Claim claim = Batch.AsSettled(whole, settlement, cutsAtWalls: true, State.Plan);
            foreach (Side side in claim.IsEmpty ? [] : Sides.Both)
            {
                // The edges of a claim with blur lie later, and only the walls end it here.
                double place = claim.Blur > 0 ? settlement.Alive[side] : claim[side];
                if (double.IsFinite(place))
                {
                    AddEnd(claim, side, place, isOwn: claim.Blur == 0 && place == whole[side], settlement.Gate);
                }
            }
        }
    }

    private double AddTerms(in Claim claim, Sources sources)
    {
        Span<TermValue> terms = State.Plan.Arena.Cleared<TermValue>(claim.IsEmpty ? 0 : claim.Terms.Length);
        double value = 0;
        if (claim.FinalVariance == 0)
        {
            claim.ValueTerms(1, terms);
        }
        else if (ClaimValues.ValueTerms(claim, sources, terms) is not 0 and var byBlur)
        {
            sensitivities.AddBlur(claim.FirstTerm, byBlur);
            ByScale += 2 * claim.FinalVariance * byBlur;
        }

        for (int k = 0; k < terms.Length; k++)
        {
            sensitivities.AddTerm(claim.FirstTerm + k, terms[k].Value, terms[k].BySlope);
            value += terms[k].Value;
            ByScale -= claim.Terms[k].Slope * terms[k].BySlope;
        }

        return value;
    }

    private void AddEnd(in Claim claim, Side side, double place, bool isOwn, Gate? gate)
    {
        FieldPoint density = Probe(claim.Variance, place);
        var boundary = new Boundary(side, place, density, density == default ? default : claim.PayoffAt(place));
        if (!isOwn && gate is not null)
        {
            ByScale += boundary.ReportOn(gate, Batch.Tilt, sensitivities);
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
