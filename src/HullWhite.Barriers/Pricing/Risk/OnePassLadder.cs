using System.Numerics;
using System.Runtime.InteropServices;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Every bucket from one solve each way, by the chain rule from the heat problem to the model.</summary>
internal sealed class OnePassLadder : Sensitivities
{
    // Fitted: a derivative needs the fluxes themselves and not just their integrals, so it aims this much finer than
    // the tolerance. It is taken if its imbalance is within so many tolerances; or else so many, at the finest aim.
    private const double Tightening = 10;
    private const double FirstImbalance = 1;
    private const double LastImbalance = 100;

    private readonly HullWhiteModel _model;
    private readonly ModelPoint _horizon;
    private readonly LadderSums _sums;
    private readonly List<CashFlow> _flows = [];
    private WallGradient? _walls;
    private double _error;
    private double _imbalance;

    private OnePassLadder(HullWhiteModel model, double horizon)
    {
        _model = model;
        _horizon = model.AtHorizon(horizon);
        _sums = new LadderSums(model, horizon);
    }

    /// <summary>Null for the models and contracts that need bumps, or if the tolerance is missed.</summary>
    public static RiskLadder? TrySolve(HullWhiteModel model, Contract contract, SolverSettings settings)
    {
        if (!model.IsFitted)
        {
            return null;
        }

        return Attempt(settings.Tolerance / Tightening, FirstImbalance) ?? Attempt(0, LastImbalance);

        RiskLadder? Attempt(double aim, double mostImbalance)
        {
            var ladder = new OnePassLadder(model, contract.Expiry);
            ladder.Add(contract, isWatched: false, settings with { Aim = aim });
            ladder.Add(contract, isWatched: true, settings with { Aim = aim });
            bool isGood = ladder._error <= settings.Tolerance
                && ladder._imbalance <= mostImbalance * settings.Tolerance;
            return isGood ? ladder._sums.ToLadder(contract.Notional) : null;
        }
    }

    public override void AddWall(Side side, Vector<double> times, Vector<double> byPlace, Vector<double> byVariance) =>
        _walls?.Add(side, times, byPlace, byVariance);

    /// <summary>The reward is the bond that matures at the touch.</summary>
    public override void AddReward(
        Vector<double> times, Vector<double> byLogAmount, Vector<double> bySlope, Vector<double> byVariance)
    {
        _sums.AddLogDiscount(times, byLogAmount);
        _sums.Parameters.Add(times, byVariance, bySlope);
        _sums.AddHorizon(-Vector.Sum(bySlope));
    }

    public override void AddVariance(double time, double byVariance) => _sums.Parameters.Add(time, byVariance, 0);

    public override void AddTerm(int term, double byLogAmount, double bySlope)
    {
        _sums.AddLogDiscount(_flows[term].Time, byLogAmount);
        _sums.Parameters.Add(_flows[term].Time, 0, bySlope);
        _sums.AddHorizon(-bySlope);
    }

    public override void AddBlur(int term, double byFinalVariance) =>
        throw new NotSupportedException("No payoff has blur.");

    /// <summary>A payoff is continuous at its strike, so the move of that adds nothing.</summary>
    public override void AddEdge(int term, Side side, double byPlace)
    {
    }

    /// <summary>Adds the legs without their barrier, or what the barrier makes of them.</summary>
    private void Add(Contract contract, bool isWatched, SolverSettings settings)
    {
        var option = contract as BarrierOption;
        if (isWatched && option is not { Terms.WasTouched: false })
        {
            return;
        }

        using var arena = new Arena();
        var maker = new ClaimMaker(_model, _horizon, arena) { Flows = _flows };
        List<Claim> claims = [];
        for (int leg = 0; leg < (option is null ? 1 : Leg.CountOf(option)); leg++)
        {
            Payoff payoff = option is null ? (Payoff)contract : Leg.PayoffOf(option, leg);
            bool needsTouch = option is null || Leg.NeedsTouch(option, leg);
            for (int period = 0; period < payoff.Periods && (isWatched || needsTouch); period++)
            {
                claims.Add(maker.Make(payoff, period, weight: isWatched && needsTouch ? -1 : 1));
            }
        }

        if (claims.Count == 0)
        {
            return;
        }

        var walls = isWatched && option is not null
            ? new ModelWalls(_model, option.Condition, _horizon, option.Terms.HitRebate != 0, [option])
            : new ModelWalls(_model, BarrierCondition.None, _horizon);
        _walls = new WallGradient(_model, walls, _sums);
        double rebate = isWatched && option is { Terms.HitRebate: not 0 and var amount } && !walls.IsTouchedToday
            ? amount
            : 0;
        var rewards = new Rewards(rebate, rebate == 0 ? [] : [_horizon.Time]);
        (double error, double imbalance) =
            TwoPasses.Differentiate(walls, CollectionsMarshal.AsSpan(claims), null, rewards, settings, arena, this);
        _walls.Finish();
        _error += error;
        _imbalance += imbalance;
    }
}
