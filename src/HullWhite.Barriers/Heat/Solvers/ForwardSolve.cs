using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Heat potentials in transposed form. The density p of first passage depends on neither strike nor expiry, so each claim costs
/// one integral as the march passes its expiry: u = free from the start − ∫ p·(free from the wall).
/// </summary>
internal ref struct ForwardSolve
{
    private readonly ArraySegment<Claim> _claims;
    private readonly Span<Solution> _solutions;
    private readonly Plan _plan;
    private readonly March _march;
    private readonly ClaimField _free;
    private int _next;

    private ForwardSolve(Corridor corridor, ArraySegment<Claim> claims, Plan plan, Span<Solution> solutions)
    {
        (_claims, _plan) = (claims, plan);
        _solutions = solutions;
        _march = March.Forward(corridor, channels: 1, unit: 1, claims[^1].Variance, plan);
        _free = new ClaimField(plan.Arena);
    }

    /// <summary>Writes one solution for each claim. The claims come by expiry, and are cut to the walls in place. Returns the march, if one was needed.</summary>
    public static March? Run(Corridor corridor, ArraySegment<Claim> claims, Plan plan, Span<Solution> solutions, List<Layer>? layers = null)
    {
        solutions.Clear();
        int alive = claims.Count;
        while (alive > 0 && claims[alive - 1].Expiry >= corridor.DeadFrom)
        {
            alive--;
        }

        if (alive == 0)
        {
            return null;
        }

        var solve = new ForwardSolve(corridor, claims[..alive], plan, solutions);
        solve.Walk(corridor, layers);
        return solve._march;
    }

    private void Walk(Corridor corridor, List<Layer>? layers)
    {
        double reached = 0;
        for (int index = 0; index < corridor.Stages.Count; index++)
        {
            Stage stage = corridor.Stages[index];
            while (_next < _claims.Count && (stage is Gate ? _claims[_next].Expiry < stage.Start : _claims[_next].Expiry <= stage.Start))
            {
                Settle(Math.Max(reached, _claims[_next].Variance));
            }

            if (stage is Gate gate)
            {
                // Where the variance is faint, the stages after a gate add next to none, but their walls still count.
                double nextStart = index + 1 < corridor.Stages.Count ? corridor.Stages[index + 1].Start : double.PositiveInfinity;
                while (_next < _claims.Count && gate.Holds(_claims[_next].Variance * (1 - Gate.Stillness)) && (_claims[_next].Expiry <= gate.End || _claims[_next].Expiry < nextStart))
                {
                    Settle(gate.Variance, gate);
                }
            }

            if (_next == _claims.Count)
            {
                return;
            }

            reached = Cross(stage, layers);
        }

        while (_next < _claims.Count)
        {
            Settle(Math.Max(reached, _claims[_next].Variance));
        }
    }

    private double Cross(Stage stage, List<Layer>? layers)
    {
        if (stage is Gate gate)
        {
            _march.Cross(gate);
            return gate.Variance;
        }

        var segment = (Segment)stage;
        for (_march.Enter(segment); _next < _claims.Count && _march.Advance();)
        {
            layers?.AddRange(_march.Latest);
            var panel = (WallLayer)_march.Latest[0];
            while (_next < _claims.Count && segment.TimeOfVariance(_claims[_next].Variance, _claims[_next].Expiry) is var time && time <= segment.TimeAt(panel.End))
            {
                Settle(panel.Until(time).EndClock, until: time);
            }
        }

        return segment.EndVariance;
    }

    /// <summary>
    /// Values the claims of the next expiry. The field is zero beyond the walls already, but not yet beyond a gate that stands at the expiry.
    /// For <paramref name="until"/> see <see cref="Targets.Until"/>.
    /// </summary>
    private void Settle(double clock, Gate? gate = null, double until = double.PositiveInfinity)
    {
        ArraySegment<Claim> due = _claims.Slice(_next, Claim.RunLength(_claims.AsSpan(_next)));
        Span<double> values = _plan.Arena.Take(due.Count);
        gate?.Cut(due);
        if (clock > 0 && StrikeTable.Suits(due))
        {
            var table = new StrikeTable(due, clock, until, _march, _plan);
            Integrate(table.Anchors, clock, until, table.AnchorValues);
            table.Read(values);
        }
        else
        {
            Integrate(due, clock, until, values);
        }

        foreach (double value in values)
        {
            _solutions[_next++] = new Solution(value, _march.Budget.ErrorOf(0));
        }
    }

    private readonly void Integrate(ArraySegment<Claim> claims, double clock, double until, Span<double> values)
    {
        Span<double> edges = _plan.Arena.Take(2 * claims.Count), offsets = _plan.Arena.Take(2 * claims.Count);
        int count = 0;
        foreach (Claim claim in claims)
        {
            foreach (double edge in (ReadOnlySpan<double>)[claim.Lower, claim.Upper])
            {
                edges[count] = edge;
                count += double.IsFinite(edge) && !claim.IsEmpty ? 1 : 0;
            }
        }

        offsets.Clear();
        PointSources sources = _march.Field.History.Gather(new Targets(clock, offsets[..count], edges[..count], areEdges: true) { Until = until });

        Span<double> places = sources.Places[..sources.Count], weights = sources.Weights(0);
        double farthest = Plan.Farthest * Math.Sqrt(clock);
        for (int i = 0; i < places.Length; i++)
        {
            weights[i] = Math.Abs(places[i]) < farthest ? weights[i] : 0;
        }

        // The start is one more point, with the opposite sign.
        int start = sources.Extend(1);
        (sources.Clocks[start], sources.Places[start], sources.Weights(0)[start]) = (-clock, 0, -1);
        int length = sources.Pad();
        _free.Hold(claims);
        _free.MoveTo(0, -1, sources.Clocks[..length], sources.Places[..length]);
        for (int i = 0; i < claims.Count; i++)
        {
            _free.Evaluate(i, out ReadOnlySpan<double> free, out _);
            values[i] = clock == 0 ? claims[i].FreeValue() : -Lanes.Dot(free, sources.Weights(0));
        }
    }
}
