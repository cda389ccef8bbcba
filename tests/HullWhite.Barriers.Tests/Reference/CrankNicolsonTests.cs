using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Reference;

public class CrankNicolsonTests
{
    public static TheoryData<string> OneOfEachMechanism =>
        ["paper-T1-K0.3", "double-6", "rebate-14", "rates-10", "schedule-0", "schedule-4", "schedule-23"];

    [Theory]
    [MemberData(nameof(StoredCases.Files), MemberType = typeof(StoredCases))]
    public void ExtrapolationMatchesEveryStoredPrice(string file) =>
        Assert.All(
            CaseFile.Load(file),
            entry => Assert.Equal(entry.Expected!.Price, CrankNicolson.Extrapolated(entry, 200, 200), 1e-7));

    [Theory]
    [MemberData(nameof(OneOfEachMechanism))]
    public void HalvingTheGridQuartersTheError(string id)
    {
        ReferenceCase entry = StoredCases.Find(id);
        double Error(int size) => CrankNicolson.Price(entry, size, size) - entry.Expected!.Price;
        Assert.InRange(Error(200) / Error(400), 3.7, 4.3);
    }

    [Theory]
    [MemberData(nameof(OneOfEachMechanism))]
    public void ExtrapolationIsOfHigherThanThirdOrder(string id)
    {
        // Successive grids are compared, since the errors here come near the stored prices' own.
        double[] prices =
        [
            .. Enumerable.Range(0, 3).Select(
                level => CrankNicolson.Extrapolated(StoredCases.Find(id), 100 << level, 100 << level)),
        ];
        Assert.InRange((prices[0] - prices[1]) / (prices[1] - prices[2]), 8, 24);
    }
}
