using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Commands;

/// <summary>The comparisons of notes and exercise rights. Models and contracts are built beforehand.</summary>
internal static class TermSheetRatios
{
    private const double Rate = 0.03;
    private const double Reversion = 0.03;
    private const double Volatility = 0.01;

    private static readonly HullWhiteModel Market = KnockOutProblem.Trade().Model.ToModel();
    private static readonly HullWhiteModel Flat =
        HullWhiteModel.FromCurve(DiscountCurve.Flat(Rate), Reversion, Volatility);

    public static (string Name, Func<(Contender, Contender)> Sides)[] All { get; } =
    [
        ("autocall-vs-monthly", () => (
            Ours("note", Market, TermSheets.Note()), Ours("trade", Market, TermSheets.Monthly()))),
        ("bermudan-vs-qlnet", () => (Rival(), Bermudan())),
        ("bermudan-vs-europeans", () => (
            Bermudan(), Ours("9 Europeans", Flat, [.. TermSheets.Bermudan().Coterminals]))),
        ("bermudan-ladder-cost", LadderCost),
        ("callable-vs-knock-out", () => (
            Ours("callable", Market, TermSheets.WeekdayCallable()),
            Ours("knock-out", Market, TermSheets.WeekdayKnockOut()))),
    ];

    private static Contender Bermudan() => Ours("Bermudan", Flat, TermSheets.Bermudan());

    private static Contender Rival()
    {
        var rival = new QLNetBermudan(Rate, Reversion, Volatility, strike: 0.03, years: 10);
        return Contender.Of("QLNet 100x100", () => [rival.Price()], Exact(Flat, [TermSheets.Bermudan()]));
    }

    private static (Contender, Contender) LadderCost()
    {
        var pricer = new BarrierPricer(Market);
        BermudanSwaption bermudan = TermSheets.Bermudan();
        double[] exact = Differences.Buckets(KnockOutProblem.Trade().Model, bermudan);
        return (Contender.Ladder(pricer, bermudan, exact), Ours("price", Market, bermudan));
    }

    private static Contender Ours(string name, HullWhiteModel model, params Contract[] contracts)
    {
        var pricer = new BarrierPricer(model);
        return Contender.Of(
            name, () => Array.ConvertAll(contracts, contract => pricer.Price(contract).Price), Exact(model, contracts));
    }

    private static double[] Exact(HullWhiteModel model, Contract[] contracts)
    {
        // Thousands of dates leave more rounding than 1e-12.
        var pricer = new BarrierPricer(model, new() { Tolerance = 1e-11 });
        return Array.ConvertAll(contracts, contract => pricer.Price(contract).Price);
    }
}
