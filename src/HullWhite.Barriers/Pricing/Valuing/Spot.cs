using HullWhite.Barriers.Heat;

namespace HullWhite.Barriers;

/// <summary>The value of a watched quantity, with its derivatives by x. Today that is the short rate.</summary>
internal static class Spot
{
    public static Solution Of(HullWhiteModel model, WatchedQuantity quantity) =>
        WatchedQuantity.Alone(quantity, nameof(quantity)).Bonds.IsEmpty
            ? new Solution(model.InitialRate, 0, Slope: 1)
            : At(model, quantity, model.At(0), 0);

    /// <summary>For bonds of fixed maturities at a later time, with x under that time's forward measure.</summary>
    public static Solution At(HullWhiteModel model, WatchedQuantity quantity, in ModelPoint now, double x)
    {
        DiscountCurve projection = model.Curve.ProjectionOf(quantity.Index);
        double LogBasis(BondWeight bond) =>
            projection.LogDiscount(bond.Maturity) - model.Curve.LogDiscount(bond.Maturity);

        // The quantity is a ratio of bonds, so each may be measured in units of the first.
        Solution numerator = default, denominator = default;
        ModelPoint first = model.At(quantity.Bonds[0].Maturity);
        x += model.Between(now, first) * now.Variance;
        foreach (BondWeight bond in quantity.Bonds)
        {
            ModelPoint maturity = model.At(bond.Maturity);
            double duration = model.Between(first, maturity);
            double exponent = maturity.LogDiscount - duration * (x + 0.5 * duration * now.Variance);
            Solution price = new Solution(Math.Exp(exponent), 0).Untilted(duration);
            double projected = bond.Projected == 0
                ? 0
                : bond.Projected * Math.Exp(LogBasis(bond) - LogBasis(quantity.Bonds[bond.GrowsTo]));
            numerator += (bond.Numerator + projected) * price;
            denominator += bond.Denominator * price;
        }

        double ratio = numerator.Value / denominator.Value;
        double slope = (numerator.Slope - ratio * denominator.Slope) / denominator.Value;
        return new Solution(
            ratio,
            0,
            slope,
            (numerator.Curvature - 2 * slope * denominator.Slope - ratio * denominator.Curvature) / denominator.Value);
    }
}
