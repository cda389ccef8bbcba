using System.Numerics;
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
    private readonly StartInfluence _influence;
    private readonly Block _solutions;

    public BackwardMarch(Corridor corridor, Batch batch, Plan plan)
        : this(
            corridor,
            batch,
            new(batch.Channels, batch.Claims.Length, batch.TermCount, plan.Arena),
            new(batch.Variance, plan),
            plan)
    {
    }

    private BackwardMarch(Corridor corridor, Batch batch, ClaimField free, StartInfluence influence, Plan plan)
        : base(corridor, -1, free, influence, plan)
    {
        _batch = batch;
        _free = free;
        _influence = influence;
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

        // A point is a strip too narrow to matter.
        double width = Math.Sqrt(Rounding.Underflow);
        ReadOnlySpan<Vector<double>> origin = [default];
        var start = new Targets(0, origin, origin)
        {
            Weight = _influence.DerivativeFactor(0, 0) * State.Budget.QuadratureWeight / width,
            Width = width,
        };
        Sources sources = State.Field.History.GatherAll(start);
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
                NoteSupport(-variance, claim.Lower, claim.Upper);
                AddEdge(claim, claim.Lower, claim.Lower != whole.Lower);
                AddEdge(claim, claim.Upper, claim.Upper != whole.Upper);
            }
        }
    }

    /// <summary>One end of a claim's interval: a kink at a strike, and a jump elsewhere.</summary>
    private void AddEdge(in Claim claim, double place, bool isCut)
    {
        bool isJump = isCut
            || (double.IsFinite(place) && Math.Abs(claim.PayoffAt(place).Value) > StrikeRounding * claim.Size.Rounding);
        State.Edges.Add(new Edge(-claim.Variance, place, Ramp: isJump ? 0 : Math.Sqrt(claim.Variance)));
    }
}
