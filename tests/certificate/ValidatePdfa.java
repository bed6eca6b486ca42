import java.io.FileInputStream;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.flavours.PDFAFlavour;

/** For each file, one line: its name, a tab, and "valid" or the clauses of PDF/A-3u that it breaks. */
public class ValidatePdfa {
    public static void main(String[] files) throws Exception {
        VeraGreenfieldFoundryProvider.initialise();
        for (String file : files) {
            System.out.println(file + "\t" + outcome(file));
        }
    }

    static String outcome(String file) throws Exception {
        var flavour = PDFAFlavour.PDFA_3_U;
        try (var parser = Foundries.defaultInstance().createParser(new FileInputStream(file), flavour)) {
            var report = Foundries.defaultInstance().createValidator(flavour, false).validate(parser);
            if (report.isCompliant()) {
                return "valid";
            }
            return report.getTestAssertions().stream()
                .map(broken -> broken.getRuleId().getClause()).distinct().toList().toString();
        }
    }
}
