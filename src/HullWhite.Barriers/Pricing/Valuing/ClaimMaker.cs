using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Where a term or a transfer came from, for the chain rule.</summary>
internal readonly record struct Origin(CashFlow Flow, TriggerEdge Lower = default, TriggerEdge Upper = default);

/// <summary>
/// Turns a payoff's decisions into claims and rules, in the heat variable of the forward measure of a horizon.
/// </summary>
internal sealed class ClaimMaker(HullWhiteModel model, ModelPoint horizon, Arena arena, int capacity = 1) : IDisposable
{
    private readonly PooledList<Claim> _claims = new(capacity);
    private readonly FlowTerms _flows = new(model, horizon);
    private readonly double[] _ends = new double[2];
    private double _squareEdgeError;
    private (BarrierCondition[] Triggers, TriggerEdges[] Edges) _last = ([], []);

    /// <summary>If there is a list, each term and transfer adds to it, and is numbered to match.</summary>
    public List<Origin>? Origins { get; init; }

    /// <summary>The claims so far, in the order in which they were made.</summary>
    public Span<Claim> Claims => _claims.Span;

    /// <summary>For <see cref="Payoff.DecisionsIn"/>. A decision is not kept once it is added.</summary>
    public Decision[] Room { get; } = Decision.Room();

    /// <summary>Null unless a decision bears on later ones.</summary>
    public Rules? Rules { get; private set; }

    /// <summary>
    /// What the rounding of the triggers' edges may cost the claims since the last call. Each date rounds by itself, so
    /// their errors add as squares.
    /// </summary>
    public Solution TakeEdgeError()
    {
        var error = new Solution(0, Math.Sqrt(_squareEdgeError));
        _squareEdgeError = 0;
        return error;
    }

    /// <summary>A move of today's short rate moves x by as much, and also the numeraire.</summary>
    public Solution ByShortRate(Solution solution) => solution.Untilted(horizon.Duration);

    /// <summary>The claims by expiry, as the solvers want them.</summary>
    public Span<Claim> Sorted()
    {
        Span<Claim> claims = Claims;
        for (int i = 1; i < claims.Length; i++)
        {
            if (claims[i].Expiry < claims[i - 1].Expiry)
            {
                claims.Sort(static (a, b) => (a.Expiry, a.Channel).CompareTo((b.Expiry, b.Channel)));
                break;
            }
        }

        return claims;
    }

    /// <summary>Forgets the claims from one on.</summary>
    public void DropFrom(int claim) => _claims.Truncate(claim);

    /// <summary>Adds one of a payoff's decisions. One that is past is made today.</summary>
    public void Add(Payoff payoff, in Decision decision, int channel = 0, double weight = 1)
    {
        ref readonly ModelPoint now = ref _flows.MoveTo(Math.Max(0, decision.Time));
        int number = Origins?.Count ?? 0;
        Block storage = TermsOf(decision.Flows);
        double tilt = model.Between(now, horizon), blur = 0;
        channel += decision.State;
        ReadOnlySpan<double> ends;
        if (decision.IsOptional)
        {
            // The boundaries are found under the expiry's own measure, where the slopes are exact, and then moved.
            bool isBlurred = decision is { Kind: DecisionKind.OptionalInArrears, Flows: [{ Growth: not null }, ..] };
            blur = isBlurred ? FlowTerms.BlurOf(model, decision.Flows[0].Growth!) : 0;
            ends = ExponentialSum.PositiveRanges(storage.As<Term>(), now.Variance + blur, _ends);
        }
        else
        {
            ends = RegionOf(payoff, decision, number);
        }

        foreach (ref Term term in storage.As<Term>())
        {
            term = new Term(weight * term.Amount, term.Slope - tilt);
        }

        double shift = decision.IsOptional ? tilt * (now.Variance + blur) : 0;
        for (int i = 0; i < ends.Length; i += 2)
        {
            (double lower, double upper) = (ends[i] + shift, ends[i + 1] + shift);
            var claim = new Claim(now.Time, now.Variance, lower, upper, storage, channel, number) { Blur = blur };
            if (decision.Links)
            {
                Link(decision, claim);
            }
            else
            {
                _claims.Add(claim);
            }
        }
    }

    public void Dispose() => _claims.Dispose();

    /// <summary>The terms by slope. Those of growths are netted, unless each must keep its origin.</summary>
    private Block TermsOf(CashFlow[] flows)
    {
        Block storage = arena.Take(2 * flows.Length);
        Span<Term> terms = storage.As<Term>();
        int first = Origins?.Count ?? 0;
        bool hasGrowth = false;
        for (int k = 0; k < flows.Length; k++)
        {
            // Flows come by time, which is nearly by slope.
            Term term = _flows.TermOf(flows[k]);
            int place = k;
            for (; place > 0 && terms[place - 1].Slope > term.Slope; place--)
            {
                terms[place] = terms[place - 1];
            }

            terms[place] = term;
            hasGrowth |= flows[k].Growth is not null;
            Origins?.Insert(first + place, new Origin(flows[k]));
        }

        return hasGrowth && Origins is null ? storage.Slice(0, 2 * ExponentialSum.Net(terms)) : storage;
    }

    /// <summary>
    /// The ends of the interval on which a decision's triggers let it apply. Its origins learn of them.
    /// </summary>
    private double[] RegionOf(Payoff payoff, in Decision decision, int number)
    {
        TriggerEdge lower = new(double.NegativeInfinity), upper = new(double.PositiveInfinity);
        for (int i = 0, needs = decision.Met | decision.Unmet; needs >> i != 0; i++)
        {
            if ((needs >> i & 1) != 0)
            {
                EdgesOf(payoff.Triggers)[i].Narrow(decision.Time, (decision.Met >> i & 1) != 0, ref lower, ref upper);
            }
        }

        // A transfer has no terms, so it has an origin of its own.
        Origins?.AddRange(decision.Kind == DecisionKind.Carry ? [default] : []);
        for (int k = number; k < Origins?.Count; k++)
        {
            Origins[k] = Origins[k] with { Lower = lower, Upper = upper };
        }

        // A transfer's edge is also that of a payment.
        foreach (CashFlow flow in decision.Met != 0 ? decision.Flows : [])
        {
            double error = flow.Amount * (lower.Noise + upper.Noise);
            _squareEdgeError += error * error;
        }

        _ends[0] = lower.Place;
        _ends[1] = upper.Place;
        return _ends;
    }

    private void Link(in Decision decision, in Claim claim)
    {
        int states = 1 + Math.Max(decision.State, decision.NextState);
        Rules ??= new Rules(states, [], []);
        Rules = states > Rules.Channels ? Rules with { Channels = states } : Rules;
        if (decision.IsRight)
        {
            Rules.Rights.Add(new Right(claim, decision.Kind == DecisionKind.HoldersRight));
            return;
        }

        (double time, double variance, double lower, double upper, _, _, int number) = claim;
        Rules.Transfers.Add(
            new Transfer(time, variance, lower, upper, decision.State, decision.NextState, decision.Share, number));
    }

    private TriggerEdges[] EdgesOf(BarrierCondition[] triggers) => _last.Triggers == triggers
        ? _last.Edges
        : (_last = (triggers, Array.ConvertAll(triggers, trigger => new TriggerEdges(model, trigger, horizon)))).Edges;
}
