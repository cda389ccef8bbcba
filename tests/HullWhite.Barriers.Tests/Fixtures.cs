using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests;

/// <summary>Models and contracts that many tests share.</summary>
public static class Fixtures
{
    public static DiscountCurve FlatCurve { get; } = DiscountCurve.Flat(0.03);

    /// <summary>The five-year bond is worth 0.8607 in it.</summary>
    public static HullWhiteModel Flat { get; } = HullWhiteModel.FromCurve(FlatCurve, 0.1, 0.01);

    /// <summary>The ECB curve of 2023-10-19, with seven volatility pieces.</summary>
    public static ModelTerms MarketTerms { get; } = KnockOutProblem.Trade().Model;

    public static HullWhiteModel Market { get; } = MarketTerms.ToModel();

    public static DiscountCurve ReadmeCurve { get; } =
        DiscountCurve.FromZeroRates([1, 2, 5, 10], [0.035, 0.032, 0.029, 0.030]);

    public static BondOption Call { get; } = BondOption.Call(0.88, 1, 5);

    public static PricingMethod[] BothMethods => [PricingMethod.HeatPotentials, PricingMethod.IntegralTransform];

    public static TheoryData<PricingMethod> Methods => [.. BothMethods];

    public static BarrierPricer Pricer(
        this HullWhiteModel model, PricingMethod method = PricingMethod.Automatic, double tolerance = 1e-9) =>
        new(model, new() { Method = method, Tolerance = tolerance });

    public static double Value(
        this HullWhiteModel model,
        Contract contract,
        PricingMethod method = PricingMethod.Automatic,
        double tolerance = 1e-9) =>
        model.Pricer(method, tolerance).Price(contract).Price;

    public static void AssertRelative(double expected, double actual, double relative, double absolute = 0) =>
        Assert.Equal(expected, actual, Math.Max(absolute, relative * Math.Abs(expected)));
}
