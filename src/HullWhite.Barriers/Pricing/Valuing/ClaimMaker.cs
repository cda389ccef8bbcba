using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Where a term or a transfer came from, for the chain rule.</summary>
internal readonly record struct Origin(CashFlow Flow, double Time, TriggerEdge Lower, TriggerEdge Upper);

/// <summary>
/// Turns a payoff's decisions into claims and rules, in the heat variable of the forward measure of a horizon.
/// </summary>
internal sealed class ClaimMaker(HullWhiteModel model, ModelPoint horizon, Arena arena, int capacity = 1) : IDisposable
{
    private readonly PooledList<Claim> _claims = new(capacity);
    private FlowTerms _flows = new(model, horizon);
    private (BarrierCondition[] Triggers, TriggerEdges[] Edges) _last = ([], []);

    /// <summary>If there is a list, each term and transfer adds to it, and is numbered to match.</summary>
    public List<Origin>? Origins { get; init; }

    /// <summary>The claims so far, in the order in which they were made.</summary>
    public Span<Claim> Claims => _claims.Span;

    /// <summary>Null unless a decision bears on later ones.</summary>
    public Rules? Rules { get; private set; }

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
        _flows.MoveTo(Math.Max(0, decision.Time));
        ModelPoint now = _flows.Now;
        TriggerEdge lower = new(double.NegativeInfinity), upper = new(double.PositiveInfinity);
        for (int i = 0, needs = decision.Met | decision.Unmet; needs >> i != 0; i++)
        {
            if ((needs >> i & 1) != 0)
            {
                EdgesOf(payoff.Triggers)[i].Narrow(now.Time, (decision.Met >> i & 1) != 0, ref lower, ref upper);
            }
        }

        int number = Origins?.Count ?? 0;
        if (decision.Kind == DecisionKind.Carry)
        {
            Origins?.Add(new Origin(default, now.Time, lower, upper));
            (int from, int to) = (decision.State, decision.NextState);
            Link(Math.Max(from, to)).Transfers.Add(
                new Transfer(now.Time, now.Variance, lower.Place, upper.Place, from, to, decision.Share, number));
            return;
        }

        Block storage = TermsOf(decision.Flows, new Origin(default, now.Time, lower, upper));
        channel += decision.State;
        var claim = new Claim(now.Time, now.Variance, lower.Place, upper.Place, storage, channel, number);
        double tilt = model.Between(now, horizon);
        if (decision.IsOptional)
        {
            AddOption(
                decision is { Kind: DecisionKind.OptionalInArrears, Flows: [{ Growth: { } growth }, ..] }
                    ? claim with { Blur = FlowTerms.BlurOf(model, growth) }
                    : claim,
                tilt);
        }
        else if (decision.IsRight)
        {
            Link(0).Rights.Add(new Right(claim, decision.Kind == DecisionKind.HoldersRight));
        }
        else
        {
            _claims.Add(claim);
        }

        foreach (ref Term term in claim.Terms)
        {
            term = new Term(weight * term.Amount, term.Slope - tilt);
        }
    }

    public void Dispose() => _claims.Dispose();

    /// <summary>
    /// The boundaries are found under the expiry's own measure, where the slopes are exact, and then moved.
    /// </summary>
    private void AddOption(in Claim claim, double tilt)
    {
        double shift = tilt * claim.FinalVariance;
        ReadOnlySpan<double> ends =
            ExponentialSum.PositiveRanges(claim.Terms, claim.FinalVariance, stackalloc double[2]);
        for (int i = 0; i < ends.Length; i += 2)
        {
            _claims.Add(claim with { Lower = ends[i] + shift, Upper = ends[i + 1] + shift });
        }
    }

    /// <summary>The terms by slope. They are netted unless each must keep its origin.</summary>
    private Block TermsOf(CashFlow[] flows, in Origin origin)
    {
        Block storage = arena.Take(2 * flows.Length);
        Span<Term> terms = storage.As<Term>();
        int first = Origins?.Count ?? 0;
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
            Origins?.Insert(first + place, origin with { Flow = flows[k] });
        }

        return Origins is null ? storage.Slice(0, 2 * ExponentialSum.Net(terms)) : storage;
    }

    private Rules Link(int state)
    {
        Rules ??= new Rules(1, [], []);
        return state < Rules.Channels ? Rules : Rules = Rules with { Channels = state + 1 };
    }

    private TriggerEdges[] EdgesOf(BarrierCondition[] triggers) => _last.Triggers == triggers
        ? _last.Edges
        : (_last = (triggers, Array.ConvertAll(triggers, trigger => new TriggerEdges(model, trigger, horizon)))).Edges;
}
