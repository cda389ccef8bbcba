using MathNet.Numerics;

namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>The problem's calls without their barrier, by the scalar closed form, one option at a time.</summary>
public static class PlainVanillas
{
    public static double[] Price(KnockOutProblem problem)
    {
        var model = new ClosedFormModel(problem.Model);
        (double logBond, _, double bondDecay) = model.At(problem.Maturity);
        double bond = Math.Exp(logBond);
        var prices = new double[problem.Expiries.Length * problem.Strikes.Length];
        for (int i = 0; i < prices.Length; i++)
        {
            (int expiry, int strike) = Math.DivRem(i, problem.Strikes.Length);
            (double logDiscount, double variance, double decay) = model.At(problem.Expiries[expiry]);
            double deviation = (1 - bondDecay / decay) / model.Reversion * Math.Sqrt(variance);
            double paid = problem.Strikes[strike] * Math.Exp(logDiscount);
            double d = Math.Log(bond / paid) / deviation + 0.5 * deviation;
            prices[i] = 0.5 * (bond * SpecialFunctions.Erfc(-d * Constants.Sqrt1Over2)
                - paid * SpecialFunctions.Erfc((deviation - d) * Constants.Sqrt1Over2));
        }

        return prices;
    }
}
