using System.Numerics;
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
    private readonly FlowGradient _flows;
    private readonly List<Origin> _origins = [];
    private readonly Dictionary<TriggerEdges, double[]> _byEdge = [];
    private bool _defersReward;
    private WallGradient? _walls;
    private PassErrors _errors;

    private OnePassLadder(HullWhiteModel model, double horizon)
    {
        _model = model;
        _horizon = model.AtHorizon(horizon);
        _sums = new LadderSums(model, horizon);
        _flows = new FlowGradient(model, _sums);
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
            foreach (Portion portion in Portion.Of(contract))
            {
                ladder.Add(portion, settings with { Aim = aim });
            }

            // Their parts can be larger than the price, and so can their error. Then the price must speak for itself.
            (double error, double imbalance) = ladder._errors;
            bool isGood = Math.Max(error, imbalance) <= mostImbalance * settings.Tolerance
                && (error <= settings.Tolerance || Valuer.Value(model, contract, settings).Error <= settings.Tolerance);
            return isGood ? ladder._sums.ToLadder(contract.Notional) : null;
        }
    }

    public override void AddWall(Side side, Vector<double> times, Vector<double> byPlace, Vector<double> byVariance) =>
        _walls?.Add(side, times, byPlace, byVariance);

    /// <summary>The reward is the bond that matures at the touch, or if it is deferred at the horizon.</summary>
    public override void AddReward(
        Vector<double> times, Vector<double> byLogAmount, Vector<double> bySlope, Vector<double> byVariance)
    {
        times = _defersReward ? Vector.Create(_horizon.Time) : times;
        _sums.AddLogDiscount(times, byLogAmount);
        _sums.Parameters.Add(times, byVariance, bySlope);
        _sums.AddHorizon(-Vector.Sum(bySlope));
    }

    public override int NumberRewards(ReadOnlySpan<double> times)
    {
        foreach (double time in times)
        {
            _origins.Add(new Origin(new CashFlow(_defersReward ? _horizon.Time : time, 1)));
        }

        return _origins.Count - times.Length;
    }

    public override void AddVariance(double time, double byVariance) => _sums.Parameters.Add(time, byVariance, 0);

    public override void AddTerm(int term, double byLogAmount, double bySlope) =>
        _flows.AddTerm(_origins[term].Flow, byLogAmount, bySlope);

    /// <summary>A caplet's growth is its term of least slope, or the neighbour of the term that is named.</summary>
    public override void AddBlur(int term, double byFinalVariance) =>
        _flows.AddBlur(_origins[term].Flow.Growth ?? _origins[term - 1].Flow.Growth!, byFinalVariance);

    /// <summary>An option is continuous at its strike, so only the edges of triggers add anything.</summary>
    public override void AddEdge(int term, Side side, double byPlace)
    {
        TriggerEdge edge = side == Side.Lower ? _origins[term].Lower : _origins[term].Upper;
        if (edge is { Source: { } source, Date: var date })
        {
            if (!_byEdge.TryGetValue(source, out double[]? byDate))
            {
                _byEdge[source] = byDate = new double[source.Times.Length * Lanes.Width];
            }

            byDate[date] += byPlace;
        }
    }

    private void AddTriggers()
    {
        foreach (KeyValuePair<TriggerEdges, double[]> trigger in _byEdge)
        {
            var gradient = new WallGradient(_model, trigger.Key.Walls, _sums) { IsTrigger = true };
            for (int i = 0; i < trigger.Key.Times.Length; i++)
            {
                gradient.Add(trigger.Key.Side, trigger.Key.Times[i], Lanes.Of(trigger.Value.AsSpan())[i], default);
            }

            gradient.Finish();
        }

        _byEdge.Clear();
    }

    private void Add(Portion portion, SolverSettings settings)
    {
        using var arena = new Arena();
        _origins.Clear();
        using var maker = new ClaimMaker(_model, _horizon, arena) { Origins = _origins };
        portion.AddTo(maker);
        if (maker is { Claims.IsEmpty: true, Rules: null } && portion.Rebate == 0)
        {
            return;
        }

        ModelWalls walls = portion.WallsIn(_model, _horizon);
        _walls = new WallGradient(_model, walls, _sums);
        _defersReward = walls.DefersReward;
        Rewards rewards = portion.Rebate == 0 || (walls.IsTouchedToday && !_defersReward) ? default : portion.Rewards;
        _errors += TwoPasses.Differentiate(walls, maker.Sorted(), maker.Rules, rewards, settings, arena, this);
        _walls.Finish();
        AddTriggers();
    }
}
