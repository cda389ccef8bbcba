using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Reference;

public class DateQuadratureTests
{
    /// <summary>The bond's mass lies several deviations off the centre of each step.</summary>
    [Fact]
    public void ASteepBondWithItsBarrierOutOfReachIsWorthItsClosedForm()
    {
        var steep = new ReferenceCase(
            "steep",
            new ModelTerms(-0.15, 0.2, new CurveTerms([1], [0.07])),
            new PayoffTerms("bondOption", 0.4, "call", 20, 15),
            new BarrierTerms(new WatchedTerms("shortRate"), "out", Upper: 1.49, Dates: [0.2, 0.4]));
        double vanilla = new BarrierPricer(steep.Model.ToModel()).Price(BondOption.Call(20, 0.4, 15)).Price;
        Assert.Equal(vanilla, DateQuadrature.Price(steep), 1e-10);
    }
}
