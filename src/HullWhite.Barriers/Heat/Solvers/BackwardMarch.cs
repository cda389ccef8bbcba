using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The generalized integral transform of the paper's section 2.3: u = free − ∫ flux·n, where the flux is ½·|∂u/∂x| on
/// the wall, the paper's Υ. Each claim joins its channel as the march passes its expiry.
/// </summary>
internal sealed class BackwardMarch : March
{
    // Derived: a payoff is zero at its strike to about this many times the rounding of its value.
    private const double StrikeRounding = 100;

    private readonly Batch _batch;
    private readonly ClaimField _free;
    private readonly Block _solutions;

    public BackwardMarch(Corridor corridor, Batch batch, Plan plan)
        : this(corridor, batch, new(batch.Channels, batch.Claims.Length, batch.TermCount, plan.Arena), plan)
    {
    }

    private BackwardMarch(Corridor corridor, Batch batch, ClaimField free, Plan plan)
        : base(corridor, -1, free, new StartInfluence(batch.Variance, plan), plan)
    {
        _batch = batch;
        _free = free;
        _solutions = plan.Arena.TakeCleared<Solution>(batch.Channels);
    }

    /// <summary>Finds the layers alone, and returns their error in the first channel.</summary>
    public double Cross()
    {
        Walk();
        return State.Budget.ErrorOf(0);
    }

    /// <summary>
    /// The value of each channel at the start, with the error of its layers. Derivatives are taken under the integral.
    /// </summary>
    public Span<Solution> Run()
    {
        Walk();

        Sources sources = GatherAtStart();
        Span<Solution> solutions = _solutions.As<Solution>();
        for (int channel = 0; channel < solutions.Length; channel++)
        {
            solutions[channel] = (solutions[channel] - HeatKernel.AtStart(sources, channel)) with
            {
                Error = State.Budget.ErrorOf(channel),
            };
        }

        return solutions;
    }

    protected override void Settle(Settlement settlement)
    {
        double variance = settlement.Alive.Variance;
        foreach (ref readonly Claim whole in _batch.Due(settlement))
        {
            Claim claim = Batch.AsSettled(whole, settlement, cutsAtWalls: true, State.Plan);
            _solutions.As<Solution>()[claim.Channel] += claim.Free(State.Plan.Settings.Derivatives);
            if (!claim.IsEmpty && variance > 0)
            {
                _free.Join(claim);
                if (claim.Blur > 0)
                {
                    CutBlurred(claim, settlement.Alive);
                    continue;
                }

                NoteSupport(-variance, claim.Lower, claim.Upper);
                AddEdge(claim, claim.Lower, claim.Lower != whole.Lower);
                AddEdge(claim, claim.Upper, claim.Upper != whole.Upper);
            }
        }
    }

    /// <summary>
    /// A claim with blur has no closed form once it is cut, so sheets cancel it beyond what is alive.
    /// </summary>
    private void CutBlurred(in Claim claim, in WallPoint alive)
    {
        double clock = -claim.Variance;
        var alone = new ClaimField(_batch.Channels, 1, claim.Terms.Length, State.Plan.Arena);
        alone.Join(claim);
        foreach (Side side in Sides.Both)
        {
            State.Edges.Add(new Edge(clock, claim[side], Math.Sqrt(claim.FinalVariance), Blur: claim.Blur));
        }

        var everywhere = new GateCrossing(State);
        everywhere.NoteSupport(clock, double.NegativeInfinity, double.PositiveInfinity);
        everywhere.Beyond(alive.Lower, alive.Upper, clock, new Field(alone, State.Plan))
            .ForEach(State.Field.History.Add);
        NoteSupport(clock, alive.Lower, alive.Upper);
        State.Edges.Add(new Edge(clock, alive.Lower, Ramp: 0));
        State.Edges.Add(new Edge(clock, alive.Upper, Ramp: 0));
    }

    /// <summary>One end of a claim's interval: a kink at a strike, and a jump elsewhere.</summary>
    private void AddEdge(in Claim claim, double place, bool isCut)
    {
        bool isJump = isCut
            || (double.IsFinite(place) && Math.Abs(claim.PayoffAt(place).Value) > StrikeRounding * claim.Size.Rounding);
        State.Edges.Add(new Edge(-claim.Variance, place, Ramp: isJump ? 0 : Math.Sqrt(claim.Variance)));
    }
}
