namespace HullWhite.Barriers.Reference;

/// <summary>
/// Cash flows, none before the expiry, that the holder takes at expiry: always, or only if they are worth more than
/// nothing.
/// </summary>
public sealed record ExerciseRight(double Expiry, IReadOnlyList<Flow> Flows, bool IsOptional = true)
{
    public static ExerciseRight From(PayoffTerms terms) => (terms.Kind, terms.Type) switch
    {
        ("cash", _) => new(terms.Expiry, [new(terms.Expiry, terms.Amount!.Value)], IsOptional: false),
        ("bondOption", "call") => BondCall(terms.Expiry, terms.Strike!.Value, [new(terms.Maturity!.Value, 1)]),
        ("bondOption", "put") => From(terms with { Type = "call" }).Opposite(),
        ("caplet", "cap") =>
            new(terms.Expiry, Flow.PayerSwap(terms.Expiry, [terms.Payment!.Value], terms.Strike!.Value)),
        ("caplet", "floor") => From(terms with { Type = "cap" }).Opposite(),
        ("swaption", "payer") => new(terms.Expiry, Flow.PayerSwap(terms.Expiry, terms.Payments!, terms.Strike!.Value)),
        ("swaption", "receiver") => From(terms with { Type = "payer" }).Opposite(),
        _ => throw new ArgumentException($"Unknown payoff '{terms.Kind}' of type '{terms.Type}'.", nameof(terms)),
    };

    /// <summary>The right to buy a bond, given as its coupons and principal.</summary>
    public static ExerciseRight BondCall(double expiry, double strike, IEnumerable<Flow> bond) =>
        new(expiry, [new(expiry, -strike), .. bond]);

    /// <summary>The other side of the flows: a put for a call, a floorlet for a caplet.</summary>
    public ExerciseRight Opposite() =>
        this with { Flows = [.. Flows.Select(flow => flow with { Amount = -flow.Amount })] };

    internal Decision ToDecision(ShortRateModel model)
    {
        Func<double, double> worth = Flow.Worth(Flows, model, Expiry);
        return new Coupon(model, Expiry, Expiry, x => IsOptional ? Outcome.IfPositive(worth(x)) : new(worth(x)));
    }
}
