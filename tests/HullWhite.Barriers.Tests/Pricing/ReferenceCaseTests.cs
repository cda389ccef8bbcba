using HullWhite.Barriers.Reference;
using HullWhite.Barriers.Tests.Reference;

namespace HullWhite.Barriers.Tests.Pricing;

public class ReferenceCaseTests
{
    public static TheoryData<string, PricingMethod> FilesByMethod()
    {
        TheoryData<string, PricingMethod> data = [];
        foreach (string file in StoredCases.Names)
        {
            Array.ForEach(BothMethods, method => data.Add(file, method));
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(FilesByMethod))]
    public void EveryCasePassesAtTheDefaultTolerance(string file, PricingMethod method) =>
        AssertPasses(file, method, 1e-9);

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void ThePapersGridPassesAtElevenDigits(PricingMethod method) => AssertPasses("paper", method, 1e-11);

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void TheGreeksOfEveryScheduledCasePass(PricingMethod method) =>
        Assert.All(CaseFile.ScheduledNames.SelectMany(CaseFile.Load), entry =>
        {
            Greeks greeks = entry.Model.ToModel().Pricer(method).Greeks(entry.ToContract());
            Assert.Equal(entry.Expected!.Price, greeks.Price, 1e-9 + entry.Expected.Uncertainty);
            AssertRelative(entry.Expected.Delta!.Value, greeks.Delta, 1e-6, 1e-7);
            AssertRelative(entry.Expected.Gamma!.Value, greeks.Gamma, 1e-6, 1e-5);
        });

    [Theory]
    [InlineData("paper-T1-K0.3")]
    [InlineData("single-27")]
    [InlineData("double-13")]
    [InlineData("rebate-10")]
    [InlineData("rates-28")]
    [InlineData("schedule-21")]
    public void BothMethodsAgreeWithCrankNicolson(string id) =>
        AssertAgrees([Trade.From(StoredCases.Find(id))], StoredCases.Find(id).ToOption());

    [Theory]
    [InlineData("out")]
    [InlineData("in")]
    public void ABarrierCapAgreesWithCrankNicolson(string knock)
    {
        double[] schedule = [0.5, 1, 1.5, 2, 2.5];
        CapFloor cap = CapFloor.Cap(0.025, schedule[0], schedule[1..]);
        Trade[] periods =
            Trade.Periods(MarketTerms, "cap", 0.025, schedule, new(new("simpleRate", Tenor: 0.5), knock, Upper: 0.045));
        AssertAgrees(periods, knock == "out" ? cap.UpAndOut(0.045) : cap.UpAndIn(0.045));
    }

    [Fact]
    public void ACouponBondOptionAgreesWithCrankNicolson()
    {
        var right = ExerciseRight.BondCall(2, 1.01, [new(3, 0.04), new(4, 0.04), new(5, 1.04)]);
        CouponBondOption call = CouponBondOption.Call(1.01, 2, [1, 2, 3, 4, 5], [0.04, 0.04, 0.04, 0.04, 1.04]);
        AssertAgrees(
            [new Trade(MarketTerms, right, new(new("shortRate"), "out", Lower: 0.005))],
            call.DownAndOut(0.005, WatchedQuantity.ShortRate));
    }

    [Fact]
    public void AShortRateWatchedFromAPillarAgreesWithCrankNicolson()
    {
        var entry = new ReferenceCase(
            "pillar",
            new(0.03, 0.01, new([1, 2], [0.02, 0.03])),
            new("cash", 2, Amount: 0.1),
            new(new("shortRate"), "out", Lower: 0.025));
        BarrierTerms[] barriers = [entry.Barrier with { Window = [1, 2] }, entry.Barrier with { Dates = [1] }];
        Assert.All(barriers.Select(barrier => entry with { Barrier = barrier }), watched =>
            AssertAgrees([Trade.From(watched)], watched.ToOption()));
    }

    private static void AssertAgrees(Trade[] parts, BarrierOption option)
    {
        double reference = parts.Sum(part => CrankNicolson.Extrapolated(part, 300, 300));
        Assert.All(
            BothMethods, method => Assert.Equal(reference, parts[0].Model.ToModel().Value(option, method), 1e-8));
    }

    private static void AssertPasses(string file, PricingMethod method, double tolerance) =>
        Assert.All(CaseFile.Load(file), entry =>
        {
            Valuation value = entry.Model.ToModel().Pricer(method, tolerance).Price(entry.ToContract());
            Assert.Equal(entry.Expected!.Price, value.Price, tolerance + entry.Expected.Uncertainty);
            Assert.InRange(value.ErrorEstimate, 0, tolerance);
        });
}
