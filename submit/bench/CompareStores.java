import java.util.List;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.StoredRun;

/** Exits with status 1 unless two stores hold the same runs with the same samples, bit for bit. */
final class CompareStores {
  public static void main(String[] folders) {
    RunFiles first = Store.open(folders[0]).runs();
    RunFiles second = Store.open(folders[1]).runs();
    List<String> files = first.files();
    if (!files.equals(second.files())) {
      System.out.println("The stores hold different files");
      System.exit(1);
    }
    int different = 0;
    for (String file : files) {
      StoredRun one = first.read(file, RunFiles.Outlines.READ);
      StoredRun other = second.read(file, RunFiles.Outlines.READ);
      different += one.run().equals(other.run()) && one.samples().equals(other.samples()) ? 0 : 1;
    }
    System.out.println(files.size() + " runs in each store, of which " + different + " differ");
    System.exit(different == 0 ? 0 : 1);
  }
}
