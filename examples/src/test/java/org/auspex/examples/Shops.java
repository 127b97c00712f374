package org.auspex.examples;

import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.numerics.Seed;

/** Simulated monthly sales from 2015 of shops in regions, with a shock that they share. */
final class Shops {
    static final String READ = "data d = read(\"shops.csv\", time: \"month\", key: [\"region\", \"shop\"])\n";
    static final String LEVELS = READ + "series y = hierarchy(d.sales, nested: [\"region\", \"shop\"])\n";

    /** Changes one value; NaN leaves its row out. */
    interface Edit {
        double of(int shop, int month, double value);
    }

    private Shops() {}

    /** Shop i is called Si, lies in the region R(i mod 2), and sells about 100 (i + 1), less ten times its price. */
    static List<String> rows(int shops, int months, Edit edit) {
        double[] common = new Seed(1).normals(months);
        List<String> rows = new ArrayList<>();
        for (int shop = 0; shop < shops; shop++) {
            double[] own = new Seed(2).child(shop).normals(months);
            for (int month = 0; month < months; month++) {
                int price = (month * (shop + 2)) % 5;
                double value = edit.of(shop, month, 100 * (shop + 1) - 10 * price + 6 * common[month] + 3 * own[month]);
                if (!Double.isNaN(value)) {
                    rows.add("R" + shop % 2 + ",S" + shop + ","
                            + YearMonth.of(2015, 1).plusMonths(month) + "," + Numbers.exact(value) + "," + price);
                }
            }
        }
        return rows;
    }

    static Workspace write(Workspace work, List<String> rows) {
        work.write("shops.csv", "region,shop,month,sales,price\n" + String.join("\n", rows) + "\n");
        return work;
    }

    static Workspace in(Path folder, int shops, int months) {
        return write(new Workspace(folder), rows(shops, months, (shop, month, value) -> value));
    }
}
