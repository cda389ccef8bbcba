using HullWhite.Barriers.Heat;

namespace HullWhite.Barriers;

/// <summary>Today's value of a watched quantity, with its derivatives by today's short rate.</summary>
internal static class Spot
{
    public static Solution Of(HullWhiteModel model, WatchedQuantity quantity)
    {
        if (quantity.Bonds.IsEmpty)
        {
            return new Solution(model.InitialRate, 0, Slope: 1);
        }

        // The quantity is a ratio of bonds, so each may be measured in units of the first.
        Solution numerator = default, denominator = default;
        ModelPoint first = model.At(quantity.Bonds[0].Maturity);
        foreach (BondWeight bond in quantity.Bonds)
        {
            ModelPoint maturity = model.At(bond.Maturity);
            Solution price = new Solution(Math.Exp(maturity.LogDiscount), 0).Untilted(model.Between(first, maturity));
            (numerator, denominator) = (numerator + bond.Numerator * price, denominator + bond.Denominator * price);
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
