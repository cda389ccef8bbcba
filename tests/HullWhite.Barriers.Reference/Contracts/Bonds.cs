namespace HullWhite.Barriers.Reference;

/// <summary>Coupon bonds with calls and puts, and options on coupon bonds.</summary>
internal sealed class Bonds(ShortRateModel model, PayoffTerms terms)
{
    private readonly Period[] periods = Period.Of(terms);

    /// <summary>The straight bond, and the rights to swap what is left of it for its redemption.</summary>
    public IEnumerable<Decision> Callable()
    {
        Func<double, double> straight = Worth(FlowsAfter(terms.Settlement), 0);
        return
        [
            new Coupon(model, 0, 0, x => new(straight(x))),
            .. Rights(terms.Puts, isHolders: true),
            .. Rights(terms.Calls, isHolders: false),
        ];
    }

    public Decision Option()
    {
        double expiry = terms.Expiry;
        double strike = terms.Strike!.Value;
        IEnumerable<Flow>? listed = terms.Amounts?.Zip(terms.Payments!, (amount, time) => new Flow(time, amount));
        ExerciseRight call = listed is null
            ? ExerciseRight.BondCall(expiry, Invoice(strike, expiry), FlowsAfter(expiry))
            : ExerciseRight.BondCall(expiry, strike, listed.Where(flow => flow.Time.IsAfter(expiry)));
        return (terms.Type == "call" ? call : call.Opposite()).ToDecision(model);
    }

    private IEnumerable<Decision> Rights(RedemptionTerms? schedule, bool isHolders) =>
        from date in schedule?.Times.Zip(schedule.Prices, (time, price) => (Time: time, Price: price)) ?? []
        let decided = date.Time - terms.Notice
        where !decided.IsPast() && !terms.Settlement.IsAfter(date.Time)
        let givenUp = FlowsAfter(date.Time).Select(flow => flow with { Amount = -flow.Amount })
        let exchange = givenUp.Append(new(date.Time, Invoice(date.Price, date.Time)))
        select new Right(decided, isHolders, Worth(exchange, Math.Max(decided, 0)));

    /// <summary>What changes hands at a price: on the face then outstanding, with accrued interest if clean.</summary>
    private double Invoice(double price, double time)
    {
        Period[] unpaid = Unpaid(time);
        double accrued = unpaid.Sum(
            period => Interest(period) * Math.Clamp((time - period.Start) / (period.End - period.Start), 0, 1));
        return price * unpaid.FirstOrDefault(periods[^1]).Notional + (terms.Dirty ? 0 : accrued);
    }

    private Period[] Unpaid(double time) => [.. periods.Where(period => period.Paid.IsAfter(time))];

    private double Interest(Period period) => terms.Coupon!.Value * period.Accrual * period.Notional;

    /// <summary>Each period pays its coupon, and repays the face that the next no longer has.</summary>
    private IEnumerable<Flow> FlowsAfter(double time)
    {
        Period[] unpaid = Unpaid(time);
        return
        [
            .. unpaid.Select(period => new Flow(period.Paid, Interest(period))),
            .. unpaid.Zip(unpaid.Skip(1), (period, next) => new Flow(period.Paid, period.Notional - next.Notional)),
            new(periods[^1].Paid, periods[^1].Notional),
        ];
    }

    private Func<double, double> Worth(IEnumerable<Flow> flows, double time) => Flow.Worth(
        flows.Select(flow => flow with { Amount = flow.Amount * Math.Exp(-terms.Spread * flow.Time) }), model, time);
}
