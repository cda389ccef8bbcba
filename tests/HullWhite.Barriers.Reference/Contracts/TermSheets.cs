namespace HullWhite.Barriers.Reference;

/// <summary>Reads a case as the decisions that its terms call for.</summary>
internal static class TermSheets
{
    public static TermSheet From(ReferenceCase source)
    {
        PayoffTerms terms = source.Payoff;
        BarrierTerms barrier =
            source.Barrier with { Lower = OnPillars(source.Barrier.Lower), Upper = OnPillars(source.Barrier.Upper) };
        double[] times =
        [
            0, terms.Expiry, terms.Maturity ?? 0, terms.Payment ?? 0, .. terms.Payments ?? [], .. terms.Floating ?? [],
            .. terms.Dates ?? [],
        ];
        double last = times.Where(double.IsFinite).Max() + terms.PaymentLag;
        double horizon = Math.Max(Quantities.Horizon(barrier.On, last), Quantities.Horizon(terms.On, last));
        var model = new ShortRateModel(source.Model, horizon);
        Quantity watched = Quantities.Of(model, barrier.On);
        if (barrier.On.Kind == "fixings")
        {
            Period[] periods = Period.Floating(terms);
            watched = Quantities.OwnFixings(model, periods, terms.Fixings);
            barrier = barrier with
            {
                // A compounded period is watched at its start, before its rate is known.
                On = barrier.On with { Fixings = terms.Compounded ? null : terms.Fixings },
                Dates = barrier.Dates ?? [.. periods.Select(period => period.Fixing)],
            };
        }

        return new(model, [.. Decisions(model, terms).OrderBy(decision => decision.Time)], barrier, watched);

        // A level that steps as the forward rate jumps does so at the same instant.
        FunctionTerms? OnPillars(FunctionTerms? level) => level is { Kind: "piecewiseConstant", Times: { } steps }
            ? level with { Times = [.. steps.Select(step => step.SnappedTo(source.Model.Curve?.Times ?? []))] }
            : level;
    }

    private static IEnumerable<Decision> Decisions(ShortRateModel model, PayoffTerms terms) => terms.Kind switch
    {
        "cash" or "bondOption" => [ExerciseRight.From(terms).ToDecision(model)],
        "caplet" => new Legs(model, terms with { Payments = [terms.Payment!.Value] }).Caplets(),
        "cap" => new Legs(model, terms).Caplets(),
        "swap" => new Legs(model, terms).Swap(),
        "swaption" => [new Legs(model, terms).Swaption()],
        "bermudanSwaption" => new Legs(model, terms).Bermudan(),
        "cancellableSwap" => new Legs(model, terms).CancellableSwap(),
        "digital" when terms.Expiry.IsPast() && !(terms.Payment ?? 0).IsAfter(0) => [],
        "digital" => [Digital(model, terms, terms.Expiry, terms.Payment ?? terms.Expiry, terms.Amount!.Value)],
        "rangeAccrual" => RangeAccrual(model, terms),
        "autocall" => AutocallDate.All(model, terms),
        "callableBond" => new Bonds(model, terms).Callable(),
        "couponBondOption" => [new Bonds(model, terms).Option()],
        _ => throw new ArgumentException($"Unknown payoff '{terms.Kind}'.", nameof(terms)),
    };

    private static Coupon Digital(ShortRateModel model, PayoffTerms terms, double time, double paid, double amount)
    {
        Func<double, double> quantity = Quantities.Of(model, terms.On!).OnDate(model, terms.On!, time);
        return new(model, time, paid, x => quantity(x) switch
        {
            var value when value < terms.Lower?.OnDate(time) => new(0, Branch: -1),
            var value when value > terms.Upper?.OnDate(time) => new(0, Branch: 1),
            _ => new(amount),
        });
    }

    private static IEnumerable<Decision> RangeAccrual(ShortRateModel model, PayoffTerms terms) =>
        from period in Period.Of(terms)
        where period.Paid.IsAfter(0)
        let dates = terms.Dates!.Where(date => !period.Start.IsAfter(date) && period.End.IsAfter(date)).ToArray()
        let share = terms.Coupon!.Value * period.Accrual * period.Notional / dates.Length
        from date in dates
        select Digital(model, terms, date, period.Paid, share);
}
